using System.Text;
using static System.FormattableString;

namespace Replanner.Planning.Fleet;

/// <summary>A maximisation in the CPLEX LP format, which GLPK, CBC and the commercial solvers read. Variables are not negative.</summary>
internal sealed class LinearProgram(string title)
{
    private const int TermsOnLine = 8;
    private const int LargestLetters = 200_000_000;

    private readonly StringBuilder _rows = new();
    private readonly List<string> _binaries = [];
    private int _count;

    public string Binary(string name)
    {
        _binaries.Add(name);
        return name;
    }

    /// <summary>One constraint; the relation is "&lt;=", "=" or "&gt;=".</summary>
    public void Add(IEnumerable<(double Factor, string Name)> terms, string relation, double right)
    {
        if (Sum(terms) is { Length: > 0 } sum)
            _rows.Append(Invariant($" c{++_count}:{sum} {relation} {right:R}\n"));
        if (_rows.Length > LargestLetters)
        {
            throw new InvalidInputException(
                "export",
                "the integer program would be larger than 200 MB, which no solver could use"
            );
        }
    }

    public string Maximising(IEnumerable<(double Factor, string Name)> objective) =>
        $"\\ {title}\nMaximize\n value:{Sum(objective)}\nSubject To\n{_rows}Binary\n{string.Concat(_binaries.Chunk(TermsOnLine).Select(line => $" {string.Join(' ', line)}\n"))}End\n";

    private static string Sum(IEnumerable<(double Factor, string Name)> terms) =>
        string.Join(
            "\n   ",
            terms
                .GroupBy(term => term.Name, (name, same) => (Factor: same.Sum(term => term.Factor), Name: name))
                .Chunk(TermsOnLine)
                .Select(line =>
                    string.Concat(
                        line.Select(term =>
                            Invariant($" {(term.Factor < 0 ? '-' : '+')} {Math.Abs(term.Factor):R} {term.Name}")
                        )
                    )
                )
        );
}
