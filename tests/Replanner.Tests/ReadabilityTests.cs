using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Replanner.Tests.Support;

namespace Replanner.Tests;

/// <summary>
/// Rules against packing several steps into one expression, which neither formatter nor analysers have.
/// </summary>
public class ReadabilityTests
{
    private const int MaxColumns = 120;
    private const string LongLine = "line over 120 columns";
    private const string PackedTuple = "packed tuple assignment";
    private const string NestedTernary = "nested ternary";
    private const string InnerAssignment = "assignment inside an expression";

    private static readonly string[] GeneratedFolders = ["bin", "obj", "node_modules"];

    [Theory]
    [InlineData("src")]
    [InlineData("tools")]
    [InlineData("tests")]
    [InlineData("examples")]
    public void The_code_takes_one_step_at_a_time(string folder)
    {
        var files = SourceFiles(folder);
        Assert.NotEmpty(files);
        var faults = new List<string>();
        foreach (var file in files)
        {
            foreach (var fault in FaultsIn(File.ReadAllText(Repository.PathOf(file))))
                faults.Add($"{file}:{fault.Line}: {fault.Rule}");
        }
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Theory]
    [InlineData("var (a, b) = (1, 2);", PackedTuple)]
    [InlineData("(a, b) = (b, a + b);", PackedTuple)]
    [InlineData("(a, b) = c ? (1, 2) : Pair();", PackedTuple)]
    [InlineData("var a = b ? 1 : c ? 2 : d ? 3 : 4;", NestedTernary)]
    [InlineData("var a = b ? (c ? 1 : 2) : 3;", NestedTernary)]
    [InlineData("if ((a = Next()) > 0) { }", InnerAssignment)]
    [InlineData("Use(a += 1);", InnerAssignment)]
    [InlineData("a = b = 0;", InnerAssignment)]
    public void Packed_code_is_found_at_its_line(string statement, string rule) =>
        Assert.Equal([new Fault(2, rule)], FaultsIn($"Before();\n{statement}\nAfter();"));

    [Theory]
    [InlineData("(a, b) = (b, a);")]
    [InlineData("var (a, b) = Pair();")]
    [InlineData("var pair = (1, 2);")]
    [InlineData("var a = b ? 1 : 2;")]
    [InlineData("var a = _cached ??= Create();")]
    [InlineData("var a = new Thing { B = 1 } with { C = 2 };")]
    [InlineData("for (a = 0; a < 9; a += 2) Each(b => c = b);")]
    public void Plain_code_is_allowed(string statement) => Assert.Empty(FaultsIn(statement));

    [Fact]
    public void A_line_may_fill_the_columns_and_no_more()
    {
        var full = new string('/', MaxColumns);
        Assert.Equal([new Fault(2, LongLine)], FaultsIn($"{full}\n{full} too long\n"));
    }

    /// <summary>Paths from the repository's root.</summary>
    private static List<string> SourceFiles(string folder) =>
        [
            .. Directory
                .EnumerateFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Repository.Root, path))
                .Where(path => !path.Split(Path.DirectorySeparatorChar).Any(GeneratedFolders.Contains))
                .Order(StringComparer.Ordinal),
        ];

    private static List<Fault> FaultsIn(string source)
    {
        var tree = CSharpSyntaxTree.ParseText(source, new CSharpParseOptions(LanguageVersion.Preview));
        var faults = new List<Fault>();
        foreach (var line in tree.GetText().Lines)
        {
            if (line.Span.Length > MaxColumns)
                faults.Add(new Fault(line.LineNumber + 1, LongLine));
        }
        foreach (var node in tree.GetRoot().DescendantNodes())
        {
            if (RuleBrokenBy(node) is { } rule)
                faults.Add(new Fault(node.GetLocation().GetLineSpan().StartLinePosition.Line + 1, rule));
        }
        return [.. faults.OrderBy(fault => fault.Line)];
    }

    private static string? RuleBrokenBy(SyntaxNode node) =>
        node switch
        {
            AssignmentExpressionSyntax assignment when IsPackedTuple(assignment) => PackedTuple,
            AssignmentExpressionSyntax assignment when IsInsideExpression(assignment) => InnerAssignment,
            ConditionalExpressionSyntax ternary when StartsNest(ternary) => NestedTernary,
            _ => null,
        };

    private static bool IsPackedTuple(AssignmentExpressionSyntax assignment) =>
        assignment.Left is TupleExpressionSyntax or DeclarationExpressionSyntax
        && IsWrittenAsTuple(assignment.Right)
        && !IsSwap(assignment);

    private static bool IsWrittenAsTuple(ExpressionSyntax value) =>
        WithoutParentheses(value) switch
        {
            TupleExpressionSyntax => true,
            ConditionalExpressionSyntax ternary => IsWrittenAsTuple(ternary.WhenTrue)
                || IsWrittenAsTuple(ternary.WhenFalse),
            _ => false,
        };

    private static bool IsSwap(AssignmentExpressionSyntax assignment)
    {
        static IEnumerable<string> Parts(TupleExpressionSyntax tuple) =>
            tuple.Arguments.Select(part => part.ToString()).Order(StringComparer.Ordinal);

        return assignment is { Left: TupleExpressionSyntax left, Right: TupleExpressionSyntax right }
            && Parts(left).SequenceEqual(Parts(right));
    }

    private static bool IsInsideExpression(AssignmentExpressionSyntax assignment)
    {
        // Using the value of ??= is the usual way to fill a cache.
        if (assignment.IsKind(SyntaxKind.CoalesceAssignmentExpression))
            return false;

        var standsAlone =
            assignment.Parent
            is ExpressionStatementSyntax
                or InitializerExpressionSyntax
                or ArrowExpressionClauseSyntax
                or LambdaExpressionSyntax
                or ForStatementSyntax;
        return !standsAlone;
    }

    /// <summary>A chain of ternaries is one fault, at its first.</summary>
    private static bool StartsNest(ConditionalExpressionSyntax ternary)
    {
        ExpressionSyntax[] parts = [ternary.Condition, ternary.WhenTrue, ternary.WhenFalse];
        return ternary.Parent is not ConditionalExpressionSyntax
            && parts.Any(part => WithoutParentheses(part) is ConditionalExpressionSyntax);
    }

    private static ExpressionSyntax WithoutParentheses(ExpressionSyntax expression) =>
        expression is ParenthesizedExpressionSyntax outer ? WithoutParentheses(outer.Expression) : expression;

    private sealed record Fault(int Line, string Rule);
}
