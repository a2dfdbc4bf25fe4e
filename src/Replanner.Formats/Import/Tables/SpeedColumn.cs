using Replanner.Planning;
using static System.FormattableString;

namespace Replanner.Formats.Import.Tables;

/// <summary>
/// The speeds in a table of places. Its rows have no order, so there is no leg for a speed to hold on, and the author
/// is told how to set one for the whole flight.
/// </summary>
internal sealed class SpeedColumn
{
    private Column? _column;
    private double _least = double.PositiveInfinity;
    private double _most;
    private bool _isUnreadable;

    public void Add(TableRow row)
    {
        if (_isUnreadable || row.Find(Meaning.Speed) is not { } column)
            return;
        try
        {
            var speed = row.Quantity(column, row.Peek(column));
            if (speed <= 0)
                return;
            _column ??= column;
            _least = Math.Min(_least, speed);
            _most = Math.Max(_most, speed);
        }
        catch (InvalidInputException)
        {
            // Nothing is flown by it, so it is only named among the columns that are not carried over.
            _isUnreadable = true;
        }
    }

    public void Note(CsvTable table)
    {
        if (_column is null || _isUnreadable)
            return;
        _column.IsUsed = true;
        var speeds = _least == _most ? Invariant($"{_most:0.##}") : Invariant($"{_least:0.##} to {_most:0.##}");
        table.Notes.Add($"not carried over: {_column.Name}, which is {speeds} m/s; --cruise-speed sets the speed");
    }
}
