using System.Globalization;
using System.Text.RegularExpressions;
using Replanner.Api;
using Replanner.Planning;
using static System.FormattableString;

namespace Replanner.Formats.Import.Tables;

/// <summary>
/// How one table writes its numbers. "1,200" and "1.200" can each mean two things; the other numbers of the column
/// decide, or else those of the table.
/// </summary>
/// <param name="rows">Gone through once, and only if there is such a number.</param>
/// <param name="separator">Where it is a comma, a point is a decimal point unless something says otherwise.</param>
internal sealed partial class Notation(IEnumerable<TableRow> rows, char separator)
{
    private const int MaxLength = 40;

    private Dictionary<Column, DecimalMarks>? _marksByColumn;
    private DecimalMarks _marksOfTable;

    [Flags]
    private enum DecimalMarks
    {
        None = 0,
        Point = 1,
        Comma = 2,
    }

    /// <summary>A cell's number, and the unit after it. Both may be empty.</summary>
    public static (string Number, string Unit) Split(string text)
    {
        var number = LeadingNumber().Match(text);
        return (number.Value, text[number.Length..].Trim());
    }

    public double Parse(string text, TableRow row, Column column)
    {
        if (text.Length > MaxLength)
            return Numbers.Parse(text, row.At(column));
        if (Ambiguous().IsMatch(text))
            return Decide(text, row, column);
        if (Numbers.TryParse(text, out var plain) && double.IsFinite(plain))
            return plain;

        var grouped = Grouped().Match(text);
        return Numbers.Parse(grouped.Success ? text.Replace(grouped.Groups["group"].Value, "") : text, row.At(column));
    }

    /// <summary>
    /// What a cell shows of the decimal mark. An angle has no thousands, so its mark is never in doubt.
    /// </summary>
    private static DecimalMarks MarksIn(string cell, Column column)
    {
        var isAngle = column.Meaning is Meaning.Latitude or Meaning.Longitude;
        var isPosition = column.Meaning is Meaning.Position or Meaning.ReversedPosition;
        if (isAngle || isPosition)
        {
            if (DecimalPoint().IsMatch(cell))
                return DecimalMarks.Point;
            return isAngle && cell.Contains(',') ? DecimalMarks.Comma : DecimalMarks.None;
        }

        var number = Split(cell).Number;
        if (number.Length > MaxLength || !number.AsSpan().ContainsAny('.', ','))
            return DecimalMarks.None;
        if (Ambiguous().IsMatch(number))
        {
            var isDegrees = column.Meaning is Meaning.X or Meaning.Y && Math.Abs(Numbers.Parse(number, cell)) < 100;
            if (!isDegrees)
                return DecimalMarks.None;
        }
        else if (Grouped().Match(number).Groups["group"].Value is ['.' or ','] group)
        {
            return group == "," ? DecimalMarks.Point : DecimalMarks.Comma;
        }
        return number.Contains('.') ? DecimalMarks.Point : DecimalMarks.Comma;
    }

    private static bool HoldsNumbers(Column column) =>
        column.Term!.Measures is not null
        || column.Meaning is Meaning.Reward or Meaning.Position or Meaning.ReversedPosition;

    private double Decide(string text, TableRow row, Column column)
    {
        var mark = text.Contains('.') ? DecimalMarks.Point : DecimalMarks.Comma;
        var marks = MarksFor(column, row.Columns);
        if (marks == DecimalMarks.None && mark == DecimalMarks.Point && separator == ',')
            marks = DecimalMarks.Point;

        var asDecimal = Numbers.Parse(text, row.At(column));
        var asThousands = Numbers.Parse(text.Replace(".", "").Replace(",", ""), row.At(column));
        if (marks is not (DecimalMarks.Point or DecimalMarks.Comma))
        {
            throw new InvalidInputException(
                row.At(column),
                Invariant($"{Fields.Quote(text)} could be {asThousands} or {asDecimal}, ")
                    + "and the other numbers do not tell; write it with no thousands separator, "
                    + "or with one more decimal"
            );
        }

        var value = marks == mark ? asDecimal : asThousands;
        var isUsual = marks == mark && mark == DecimalMarks.Point && separator != ';';
        if (!isUsual)
        {
            var others = marks == DecimalMarks.Point ? "points" : "commas";
            row.Notes.AddFirst(
                $"notation {column.Index}",
                $"{row.At(column)}: {Fields.Quote(text)} was read as {value.ToString(CultureInfo.InvariantCulture)}, "
                    + $"as the other numbers have decimal {others}"
            );
        }
        return value;
    }

    private DecimalMarks MarksFor(Column column, Columns columns)
    {
        _marksByColumn ??= Survey(columns);
        return _marksByColumn.GetValueOrDefault(column) is var own and not DecimalMarks.None ? own : _marksOfTable;
    }

    private Dictionary<Column, DecimalMarks> Survey(Columns columns)
    {
        Column[] numeric = [.. columns.Known.Where(HoldsNumbers)];
        var marks = numeric.ToDictionary(column => column, _ => DecimalMarks.None);
        foreach (var row in rows.Take(MissionDraft.MostItems))
        {
            foreach (var column in numeric)
            {
                marks[column] |= MarksIn(row.Peek(column), column);
                _marksOfTable |= marks[column];
            }
        }
        return marks;
    }

    [GeneratedRegex(@"^[-+\u2212]?([.,]?[0-9]+([.,'’ \u00A0\u202F\u2009][0-9]+)*[.,]?([eE][-+]?[0-9]+)?)?")]
    private static partial Regex LeadingNumber();

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Ambiguous();

    /// <summary>Groups of three digits, with one and the same separator, and perhaps decimals after another.</summary>
    [GeneratedRegex(
        @"^[-+\u2212]?[1-9][0-9]{0,2}(?<group>[.,'’ \u00A0\u202F\u2009])[0-9]{3}(\k<group>[0-9]{3})*"
            + @"((?!\k<group>)[.,][0-9]+)?$"
    )]
    private static partial Regex Grouped();

    [GeneratedRegex(@"[0-9]\.[0-9]")]
    private static partial Regex DecimalPoint();
}
