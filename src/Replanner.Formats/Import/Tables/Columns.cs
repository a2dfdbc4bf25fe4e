using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import.Tables;

/// <summary>A table's columns, by place and by meaning.</summary>
internal sealed class Columns
{
    // Each is looked at in every row, however short the row is.
    private const int MostWithOneMeaning = 8;

    private readonly Column[] _all;
    private readonly Dictionary<string, Column[]> _byMeaning;

    public Columns(IEnumerable<string> headings, Vocabulary vocabulary)
    {
        _all = [.. headings.Select((heading, index) => Headings.Read(index, heading, vocabulary))];
        _byMeaning = _all.Where(column => column.Meaning is not null)
            .OrderBy(column => column.Rank)
            .GroupBy(column => column.Meaning!)
            .ToDictionary(group => group.Key, group => group.Take(MostWithOneMeaning).ToArray());
    }

    public int Count => _all.Length;

    public IEnumerable<Column> Known => _byMeaning.Values.SelectMany(columns => columns);

    public IEnumerable<Column> Unknown => _all.Where(column => column.Meaning is null);

    /// <summary>An empty column is among them only if its heading is not known, as that may be a misspelling.</summary>
    public IEnumerable<Column> Unused =>
        _all.Where(column => !column.IsUsed && (column.HasValues || column is { Meaning: null, Heading.Length: > 0 }));

    public Column this[int index] => _all[index];

    public bool Has(string meaning) => _byMeaning.ContainsKey(meaning);

    /// <summary>In the order in which they are to be read.</summary>
    public Column[] All(string meaning) => _byMeaning.GetValueOrDefault(meaning, []);

    public Column? First(string meaning) => All(meaning).FirstOrDefault();

    /// <summary>Refuses two columns of which neither has the better claim to a meaning.</summary>
    public void RequireDistinct(string where)
    {
        foreach (var (meaning, columns) in _byMeaning)
        {
            if (columns is not [{ Term.MayRepeat: false } one, var other, ..])
                continue;
            if ((one.Rank, one.Unit, one.Frame) == (other.Rank, other.Unit, other.Frame))
            {
                throw new InvalidInputException(
                    where,
                    $"two columns are the {meaning}: {Fields.Quote(one.Heading)} and {Fields.Quote(other.Heading)}"
                );
            }
        }
    }
}
