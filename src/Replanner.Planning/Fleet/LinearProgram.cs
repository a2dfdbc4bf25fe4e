using System.Text;
using static System.FormattableString;

namespace Replanner.Planning.Fleet;

/// <summary>
/// A maximisation in the CPLEX LP format, which GLPK, CBC and the commercial solvers read. Variables are not negative.
/// </summary>
internal sealed class LinearProgram(string title)
{
    private const int TermsPerLine = 8;
    private const int MaxCharacters = 200_000_000;

    private readonly StringBuilder _constraints = new();
    private readonly List<string> _binaries = [];
    private int _constraintCount;

    /// <summary>Declares a variable that is 0 or 1, and returns its name.</summary>
    public string Binary(string name)
    {
        _binaries.Add(name);
        return name;
    }

    /// <summary>Adds one constraint, unless it has no terms. The relation is "&lt;=", "=" or "&gt;=".</summary>
    public void Add(IEnumerable<(double Factor, string Name)> terms, string relation, double right)
    {
        var sum = FormatSum(terms);
        if (sum.Length == 0)
            return;

        _constraintCount++;
        _constraints.Append(Invariant($" c{_constraintCount}:{sum} {relation} {right:R}\n"));
        if (_constraints.Length > MaxCharacters)
        {
            throw new InvalidInputException(
                "export",
                "the integer program would be larger than 200 MB, which no solver could use"
            );
        }
    }

    /// <summary>The text of the whole program, with this objective.</summary>
    public string Maximising(IEnumerable<(double Factor, string Name)> objective)
    {
        var text = new StringBuilder();
        text.Append("\\ ").Append(title).Append('\n');
        text.Append("Maximize\n value:").Append(FormatSum(objective)).Append('\n');
        text.Append("Subject To\n").Append(_constraints);
        text.Append("Binary\n");
        foreach (var line in _binaries.Chunk(TermsPerLine))
            text.Append(' ').AppendJoin(' ', line).Append('\n');
        return text.Append("End\n").ToString();
    }

    /// <summary>Terms of the same variable are merged into one.</summary>
    private static string FormatSum(IEnumerable<(double Factor, string Name)> terms)
    {
        var lines = terms
            .GroupBy(term => term.Name, (name, same) => FormatTerm(same.Sum(term => term.Factor), name))
            .Chunk(TermsPerLine)
            .Select(line => string.Concat(line));
        return string.Join("\n   ", lines);
    }

    private static string FormatTerm(double factor, string name)
    {
        var sign = factor < 0 ? '-' : '+';
        return Invariant($" {sign} {Math.Abs(factor):R} {name}");
    }
}
