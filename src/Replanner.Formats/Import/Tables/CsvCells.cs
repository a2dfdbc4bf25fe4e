using nietras.SeparatedValues;

namespace Replanner.Formats.Import.Tables;

/// <summary>The cells of rows that <see cref="CsvQuotes"/> has prepared, a row at a time, as Sep splits them.</summary>
internal sealed class CsvCells : IDisposable
{
    private readonly RowFeed _feed;
    private readonly SepReader _reader;

    public CsvCells(IEnumerable<SourceLine> rows, char separator)
    {
        _feed = new RowFeed(rows.GetEnumerator());
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };
        _reader = options.From(_feed);
    }

    /// <summary>The line of the file on which the row begins.</summary>
    public int LineNumber { get; private set; }

    public int Count => _reader.Current.ColCount;

    public ReadOnlySpan<char> this[int column] => CsvQuotes.Unquote(_reader.Current[column].Span);

    public static string[] Split(SourceLine row, char separator)
    {
        using var cells = new CsvCells([row], separator);
        return cells.MoveNext() ? cells.ToArray() : [];
    }

    public bool MoveNext()
    {
        if (!_reader.MoveNext())
            return false;
        LineNumber = _feed.LineNumbers.Dequeue();
        return true;
    }

    /// <summary>A line break in a cell becomes a space.</summary>
    public string[] ToArray()
    {
        var cells = new string[Count];
        for (var i = 0; i < cells.Length; i++)
        {
            var cell = this[i].ToString();
            cells[i] = cell.AsSpan().ContainsAny('\r', '\n') ? cell.ReplaceLineEndings(" ") : cell;
        }
        return cells;
    }

    public void Dispose()
    {
        _reader.Dispose();
        _feed.Dispose();
    }

    /// <summary>Sep reads ahead and sees no comments or blank lines, so the rows' line numbers wait here.</summary>
    private sealed class RowFeed(IEnumerator<SourceLine> rows) : TextReader
    {
        private ReadOnlyMemory<char> _rest;
        private bool _isInRow;

        public Queue<int> LineNumbers { get; } = [];

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            var count = 0;
            while (count < buffer.Length && (_isInRow || BeginRow()))
            {
                if (_rest.IsEmpty)
                {
                    buffer[count++] = '\n';
                    _isInRow = false;
                    continue;
                }

                var length = Math.Min(_rest.Length, buffer.Length - count);
                _rest.Span[..length].CopyTo(buffer[count..]);
                _rest = _rest[length..];
                count += length;
            }
            return count;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                rows.Dispose();
            base.Dispose(disposing);
        }

        private bool BeginRow()
        {
            _isInRow = rows.MoveNext();
            if (_isInRow)
            {
                _rest = rows.Current.Raw;
                LineNumbers.Enqueue(rows.Current.Number);
            }
            return _isInRow;
        }
    }
}
