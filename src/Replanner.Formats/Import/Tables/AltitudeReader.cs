using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Tables;

/// <summary>Reads the height at which a row is to be flown, and what that is measured from.</summary>
internal static class AltitudeReader
{
    // The values of Litchi's "altitudemode".
    private const double LitchiAboveTakeOff = 0;
    private const double LitchiAboveGround = 1;

    /// <summary>
    /// The point with the row's altitude, if it has one to fly at. Otherwise a note says why it has none.
    /// </summary>
    /// <param name="row">Its row.</param>
    /// <param name="point">Where it is.</param>
    /// <param name="isHome">Home is on the ground, so it may be at 0.</param>
    public static GeoPoint Lift(TableRow row, GeoPoint point, bool isHome = false)
    {
        if (Read(row, Meaning.Altitude, Meaning.AltitudeMode) is not var (metres, frame))
        {
            if (!isHome)
                NoteElevation(row);
            return point;
        }

        if (frame == AltitudeFrame.Unspecified)
            row.Note("left without an altitude, as one on the ground or above the ellipsoid is no height to fly at");
        else if (metres == 0 && !isHome)
            row.Note("left without an altitude, as 0 is no height to fly at");
        else
            return MissionDraft.Point(row.Where, point.LatitudeDeg, point.LongitudeDeg, metres, frame);
        return point;
    }

    /// <summary>
    /// The cell says the frame, or else a column of modes, or else the heading. Otherwise it is home.
    /// </summary>
    public static (double Metres, AltitudeFrame Frame)? Read(TableRow row, string meaning, string modeMeaning)
    {
        if (row.Find(meaning) is not { } column)
            return null;

        var text = row.Take(column);
        var (digits, words) = Notation.Split(text);
        var (unit, ownFrame) = HeightDatums.Take(CsvLine.Key(words));
        var metres = row.Quantity(column, ownFrame is null || digits.Length == 0 ? text : $"{digits} {unit}");
        var headed = column.Frame == AltitudeFrame.Unspecified ? (AltitudeFrame?)null : column.Frame;
        var mode = ReadMode(row, modeMeaning);
        if (ownFrame is null && headed is not null && mode is not null && mode != headed)
            throw new InvalidInputException(row.At(modeMeaning), $"is not the frame that {column.Name} says");
        return (metres, ownFrame ?? mode ?? headed ?? AltitudeFrame.Home);
    }

    private static AltitudeFrame? ReadMode(TableRow row, string meaning)
    {
        if (row.Find(meaning) is not { } column)
            return null;

        var text = row.Peek(column);
        var isNumber = Numbers.TryParse(text, out var code);
        var frame = isNumber ? FrameOfCode(code, column) : FrameOfWord(CsvLine.Key(text));

        // "Frame" may count a video's pictures.
        if (frame is null && CsvLine.Key(column.Heading) == "frame")
            return null;
        row.Take(column);
        return frame
            ?? throw new InvalidInputException(
                row.At(column),
                $"{Fields.Quote(text)} does not say what the altitude is above; write AMSL, AGL or relative"
            );
    }

    /// <summary>Numbers are Litchi's, under its headings. Other programs give the same ones other meanings.</summary>
    private static AltitudeFrame? FrameOfCode(double code, Column column) =>
        code switch
        {
            _ when !CsvLine.Key(column.Heading).EndsWith("altitudemode", StringComparison.Ordinal) => null,
            LitchiAboveTakeOff => AltitudeFrame.Home,
            LitchiAboveGround => AltitudeFrame.Terrain,
            _ => null,
        };

    private static AltitudeFrame? FrameOfWord(string key) =>
        key switch
        {
            "terrain" or "ground" or "relativetoseafloor" => AltitudeFrame.Terrain,
            "home" or "takeoff" or "launch" => AltitudeFrame.Home,
            "sea" => AltitudeFrame.SeaLevel,
            "clamptoground" or "clampedtoground" or "clamptoseafloor" => AltitudeFrame.Unspecified,
            _ => HeightDatums.Take(key) is ("", var frame) ? frame : null,
        };

    private static void NoteElevation(TableRow row)
    {
        if (row.Find(Meaning.Elevation) is not { } column)
            return;
        row.Take(column);
        row.Notes.Add(
            $"{Fields.Quote(column.Heading)} is taken for the ground's elevation, which is no height to fly at, so "
                + "places are left without an altitude; to fly at it, head it \"altitude\" or \"altitude AMSL\""
        );
    }
}
