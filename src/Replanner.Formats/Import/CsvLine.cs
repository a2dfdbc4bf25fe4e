using System.Text;

namespace Replanner.Formats.Import;

/// <summary>Splits the rows of CSV and its relatives.</summary>
internal static class CsvLine
{
    /// <summary>A heading, whatever its case, spaces and brackets.</summary>
    public static string Key(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>A line's cells, trimmed. In quotes a separator is text, and two quotes are one.</summary>
    public static List<string> Split(string line, char separator)
    {
        var cells = new List<string>();
        var cell = new StringBuilder();
        var isQuoted = false;
        for (var i = 0; i <= line.Length; i++)
        {
            if (i == line.Length || (line[i] == separator && !isQuoted))
            {
                cells.Add(cell.ToString().Trim());
                cell.Clear();
            }
            else if (line[i] != '"')
            {
                cell.Append(line[i]);
            }
            else if (isQuoted && line.AsSpan(i).StartsWith("\"\""))
            {
                cell.Append('"');
                i++;
            }
            else
            {
                isQuoted = !isQuoted;
            }
        }
        return cells;
    }
}
