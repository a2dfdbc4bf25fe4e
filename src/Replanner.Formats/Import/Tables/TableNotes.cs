using Replanner.Api;

namespace Replanner.Formats.Import.Tables;

/// <summary>
/// What the reader of one table has to say. Each thing is said once, with the lines that it is true of.
/// </summary>
internal sealed class TableNotes(SourceFile file, Columns columns)
{
    private const int MostLinesInNote = 10;
    private const int MostColumnsInNote = 50;

    private readonly OrderedDictionary<string, List<int>> _linesByNote = [];
    private readonly OrderedDictionary<string, string> _notesByTopic = [];

    public Columns Columns => columns;

    /// <param name="line">0 in a file whose rows are not lines.</param>
    /// <param name="note">The same words for every row.</param>
    public void Add(int line, string note)
    {
        if (!_linesByNote.TryGetValue(note, out var lines))
        {
            lines = [];
            _linesByNote.Add(note, lines);
        }

        // A table may be gone through more than once, but always from the top.
        if (line > lines.LastOrDefault())
            lines.Add(line);
    }

    /// <summary>A note on the whole file.</summary>
    public void Add(string note) => Add(line: 0, note);

    /// <summary>For a note that quotes an example: only the first on its topic is kept.</summary>
    public void AddFirst(string topic, string note) => _notesByTopic.TryAdd(topic, note);

    /// <summary>When all rows have been read, since only then is it known which columns were not.</summary>
    public void WriteTo(List<string> notes)
    {
        notes.AddRange(_notesByTopic.Values);
        foreach (var (note, lines) in _linesByNote)
            notes.Add($"{PlaceOf(lines)}: {note}");

        List<string> unused = [.. columns.Unused.Select(column => column.Name).Distinct()];
        if (unused.Count > 0)
            notes.Add($"{file.Name}: columns not carried over: {List(unused, MostColumnsInNote)}");
    }

    private static string List<T>(IReadOnlyCollection<T> items, int most)
    {
        var first = string.Join(", ", items.Take(most).Select(item => Fields.Shorten($"{item}")));
        return items.Count > most ? $"{first} and {items.Count - most} more" : first;
    }

    private string PlaceOf(List<int> lines) =>
        lines.Count switch
        {
            0 => file.Name,
            1 => file.At(lines[0]),
            _ => $"{file.Name}, lines {List(lines, MostLinesInNote)}",
        };
}
