using Replanner.Api;
using Replanner.Formats.Import.Zones;
using Replanner.Planning;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Import.Tables;

/// <summary>Adds the rows of one table to a draft, as places and zones.</summary>
internal sealed class PlaceRows(CsvTable table, MissionDraft draft)
{
    // Metres from a local origin, when taken for degrees, lie much further apart than any patrol's places.
    private const double MaxSpreadMetres = 500_000;

    private const int MostOtherColumns = 50;

    private readonly UnexplainedRadii _radii = new();
    private readonly ZoneClue _byFile = ZoneClue.OfFile(table.File, draft);
    private readonly Column[] _otherColumns = [.. table.Columns.Unknown.Take(MostOtherColumns)];
    private GeoPosition? _firstPlace;

    public PositionReader Positions { get; } = new(table.Columns);

    /// <summary>A waypoint with its row's name and reward.</summary>
    public static MavItem Labelled(MavItem waypoint, TableRow row) =>
        waypoint with
        {
            Name = Label.IdOf(row.Text(Meaning.Name)).Trim(),
            Reward = Require.NonNegative(row.Number(Meaning.Reward) ?? 1, $"{row.Where}: reward"),
        };

    /// <summary>Whether it is no zone, home, depot or landing site.</summary>
    public static bool IsTarget(TableRow row)
    {
        var name = row.Find(Meaning.Name) is { } column ? row.Peek(column) : null;
        return ZoneRows.LabelOf(row) is null && IsTarget(new Label(row.Text(Meaning.Role), name));
    }

    public void AddAll()
    {
        var speeds = new SpeedColumn();
        foreach (var row in table.Rows)
        {
            if (StrayActions.AllowPlace(row, draft))
                Add(row);
            speeds.Add(row);
        }
        _radii.Judge(draft);
        speeds.Note(table);
    }

    public void Add(TableRow row)
    {
        if (Positions.Read(row) is not { } shape)
        {
            draft.Count(row.Where);
            return;
        }

        var zone = ZoneRows.LabelOf(row);
        var label = zone ?? LabelOf(row);
        var isExplained = (draft.Stated ?? label.AsForbiddenPlace()) is not null;
        if (zone is not null || shape.IsArea || (isExplained && ZoneRows.HasSize(row)))
        {
            ZoneRows.Add(row, label, shape, draft);
            return;
        }

        if (label.PointRole == "home")
            _radii.AddHome();
        if (IsTarget(label))
            _radii.AddTarget(row);
        foreach (var point in shape.Points)
            AddPlace(row, label, point);
    }

    private static bool IsTarget(Label label) => label.PointRole is "target" or "waypoint";

    /// <summary>A comment, or a column that means nothing else, may forbid a place.</summary>
    private Label LabelOf(TableRow row)
    {
        var clue = default(ZoneClue);
        foreach (var column in _otherColumns)
        {
            if (row.Peek(column) is { Length: > 0 } cell)
                clue = clue.Or(ZoneClue.OfProperty(column.Name, cell));
        }
        return new Label(row.Text(Meaning.Role), row.Text(Meaning.Name)) { ByProperty = clue, ByGroup = _byFile };
    }

    private void AddPlace(TableRow row, Label label, GeoPoint point)
    {
        RequireNearFirstPlace(row, point);
        var lifted = AltitudeReader.Lift(row, point, isHome: label.PointRole == "home");
        var node = draft.AddPlace(table.File, row.Where, label, lifted, row.Number(Meaning.Reward));
        if (row.Seconds(Meaning.Hold) is not { } seconds || seconds == 0)
            return;
        if (node is null)
            row.Note("not carried over: a hold at home or at a landing site");
        else
            node.HoldSeconds = Require.NonNegative(seconds, row.At(Meaning.Hold));
    }

    private void RequireNearFirstPlace(TableRow row, GeoPoint point)
    {
        if (!Positions.HasAssumedDegrees)
            return;
        var place = PatrolReader.ReadPosition(point);
        _firstPlace ??= place;
        var metres = place.MetresTo(_firstPlace.Value);
        if (metres > MaxSpreadMetres)
        {
            throw new InvalidInputException(
                row.Where,
                Invariant($"as degrees, X and Y put this {metres / 1000:0} km from the first place, so they look like ")
                    + "metres from a local origin; if they are degrees, head them longitude and latitude"
            );
        }
    }
}
