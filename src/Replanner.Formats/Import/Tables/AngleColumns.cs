using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import.Tables;

/// <summary>
/// Reads a latitude and a longitude, whose minutes, seconds and hemispheres may have columns of their own.
/// </summary>
internal static class AngleColumns
{
    public static (double Latitude, double Longitude) Read(TableRow row, Column latitude, Column longitude)
    {
        var (north, east) = Hemispheres(row, latitude, longitude);
        return Axis.Resolve(
            Read(row, latitude, Axis.Latitude, north),
            Read(row, longitude, Axis.Longitude, east),
            row.Where
        );
    }

    private static Angle Read(TableRow row, Column column, Axis axis, char? hemisphere)
    {
        var angle = axis.Parse(WithMinutes(row, row.Take(column), axis), row.At(column));
        if (column.Unit is "rad" or "radians")
            angle = angle with { Degrees = double.RadiansToDegrees(angle.Degrees) };
        else if (column.Unit is { } unit)
            throw new InvalidInputException(row.At(column), $"{Fields.Quote(unit)} is not degrees on WGS 84");

        if (angle.Hemisphere is { } own && hemisphere is { } other && own != other)
            throw new InvalidInputException(row.At(column), $"is marked both {own} and {other}");
        if ((angle.Hemisphere ?? hemisphere) is { } stated)
            return angle with { Hemisphere = stated };
        if (column.Hemisphere != axis.Negative)
            return angle;
        if (angle.Degrees < 0)
        {
            throw new InvalidInputException(
                row.At(column),
                $"a minus sign under a heading that says {axis.Negative} could mean either side; leave out one of them"
            );
        }
        return angle with { Hemisphere = axis.Negative };
    }

    /// <summary>Beside degrees that have decimals, "lat_min" is the edge of a box.</summary>
    private static string WithMinutes(TableRow row, string degrees, Axis axis)
    {
        var isLatitude = axis == Axis.Latitude;
        var minutes = row.Find(isLatitude ? Meaning.LatitudeMinutes : Meaning.LongitudeMinutes);
        if (minutes is null || !Numbers.TryParse(degrees, out var whole) || !double.IsInteger(whole))
            return degrees;

        // After "lat_d" and "lat_m", "lat_s" does not mean south.
        var next = minutes.Index + 1 < row.Columns.Count ? row.Columns[minutes.Index + 1] : null;
        var isSeconds = next is not null && CsvLine.Key(next.Heading) is "lats" or "lons" or "longs";
        var seconds = isSeconds ? row.Take(next!) : null;
        seconds ??= row.Text(isLatitude ? Meaning.LatitudeSeconds : Meaning.LongitudeSeconds);
        return $"{degrees} {row.Take(minutes)} {seconds}".TrimEnd();
    }

    /// <summary>Each letter tells which of the two it belongs to.</summary>
    private static (char? North, char? East) Hemispheres(TableRow row, Column latitude, Column longitude)
    {
        var north = LetterAfter(row, latitude);
        var east = LetterAfter(row, longitude);
        if (Axis.Latitude.Has(north) && Axis.Longitude.Has(east))
        {
            // A letter after each of the two is a hemisphere under any heading. After only one, it may be a direction.
            row.Take(row.Columns[latitude.Index + 1]);
            row.Take(row.Columns[longitude.Index + 1]);
            return (north, east);
        }

        List<char> letters = [.. row.Columns.All(Meaning.Hemisphere).SelectMany(column => LettersIn(row, column))];
        return (Only(letters, Axis.Latitude, row), Only(letters, Axis.Longitude, row));
    }

    private static char? LetterAfter(TableRow row, Column column) =>
        column.Index + 1 < row.Columns.Count ? Angle.HemisphereOf(row.Peek(row.Columns[column.Index + 1])) : null;

    private static string LettersIn(TableRow row, Column column)
    {
        var text = row.Take(column);
        if (Angle.HemisphereOf(text) is { } letter)
            return $"{letter}";
        if (text.Length == 0 || CsvLine.Key(text) is "ne" or "nw" or "se" or "sw")
            return CsvLine.Key(text).ToUpperInvariant();
        throw new InvalidInputException(row.At(column), $"{Fields.Quote(text)} is not one of N, S, E and W");
    }

    private static char? Only(List<char> letters, Axis axis, TableRow row)
    {
        var isPositive = letters.Contains(axis.Positive);
        if (!letters.Contains(axis.Negative))
            return isPositive ? axis.Positive : null;
        if (isPositive)
            throw new InvalidInputException(row.Where, $"is marked both {axis.Positive} and {axis.Negative}");
        return axis.Negative;
    }
}
