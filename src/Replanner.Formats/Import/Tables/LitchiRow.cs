using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Tables;

/// <summary>A waypoint of a Litchi mission, in metres and seconds.</summary>
/// <param name="Source">The row that it was read from.</param>
/// <param name="Number">From 1, as Litchi shows it.</param>
/// <param name="Point">Where it is.</param>
internal sealed record LitchiRow(TableRow Source, int Number, GeoPoint Point)
{
    // The values of "gimbalmode" are 0 for by hand, 1 for towards the point of interest, and this.
    private const double GimbalInterpolates = 2;

    private static readonly (string Type, string Parameter)[] ActionColumns =
    [
        .. Enumerable.Range(1, Vocabulary.MostActions).Select(i => (Meaning.ActionType(i), Meaning.ActionParameter(i))),
    ];

    public double? HeadingDeg { get; private init; }

    /// <summary>Null unless the mission sets it here.</summary>
    public double? GimbalPitchDeg { get; private init; }

    public GeoPoint? PointOfInterest { get; private init; }

    /// <summary>From a column that Litchi itself does not write.</summary>
    public double HoldSeconds { get; private init; }

    /// <summary>On the way to the next waypoint, as are the two intervals. 0 is the mission's cruising speed.</summary>
    public double SpeedMps { get; private init; }

    /// <summary>0 for none, as is the next.</summary>
    public double PhotoSeconds { get; private init; }

    public double PhotoMetres { get; private init; }

    public IReadOnlyList<(double Type, double Parameter)> Actions { get; private init; } = [];

    public static LitchiRow Read(TableRow row, int number, GeoPoint point)
    {
        var pitch = row.SmallNumber(Meaning.GimbalPitch);
        var mode = row.SmallNumber(Meaning.GimbalMode) ?? GimbalInterpolates;
        Require.Between(mode, 0, GimbalInterpolates, row.At(Meaning.GimbalMode));
        return new LitchiRow(row, number, AltitudeReader.Lift(row, point))
        {
            HeadingDeg = row.SmallNumber(Meaning.Heading),
            GimbalPitchDeg = mode == GimbalInterpolates ? pitch : null,
            PointOfInterest = ReadPointOfInterest(row),
            HoldSeconds = Require.NonNegative(row.Seconds(Meaning.Hold) ?? 0, row.At(Meaning.Hold)),
            SpeedMps = Require.NonNegative(row.Quantity(Meaning.Speed) ?? 0, row.At(Meaning.Speed)),
            PhotoSeconds = Math.Max(0, row.Quantity(Meaning.PhotoSeconds) ?? 0),
            PhotoMetres = ReadPhotoMetres(row),
            Actions = ReadActions(row),
        };
    }

    private static GeoPoint? ReadPointOfInterest(TableRow row)
    {
        var latitude = row.SmallNumber(Meaning.PoiLatitude) ?? 0;
        var longitude = row.SmallNumber(Meaning.PoiLongitude) ?? 0;
        var height = AltitudeReader.Read(row, Meaning.PoiAltitude, Meaning.PoiAltitudeMode);
        if (latitude == 0 && longitude == 0)
            return null;
        var where = $"{row.Where}: point of interest";
        return MissionDraft.Point(where, latitude, longitude, height?.Metres ?? 0, height?.Frame ?? AltitudeFrame.Home);
    }

    private static double ReadPhotoMetres(TableRow row)
    {
        var metres = Math.Max(0, row.Quantity(Meaning.PhotoMetres) ?? 0);
        var altitudeUnit = row.Columns.First(Meaning.Altitude)?.Unit ?? "m";
        if (metres > 0 && Dimension.Length.SizeOf(altitudeUnit) != 1 && row.Find(Meaning.PhotoMetres) is { } column)
        {
            if (!row.HasUnit(column))
                row.Notes.Add($"{column.Name} was read as metres; if it is feet, head it \"{column.Name}(ft)\"");
        }
        return metres;
    }

    /// <summary>A negative type means no action.</summary>
    private static List<(double Type, double Parameter)> ReadActions(TableRow row)
    {
        var actions = new List<(double, double)>();
        foreach (var columns in ActionColumns)
        {
            var parameter = row.Number(columns.Parameter) ?? 0;
            if (row.SmallNumber(columns.Type) is { } type and >= 0)
                actions.Add((type, parameter));
        }
        return actions;
    }
}
