using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import.Tables;

/// <summary>Latitude or longitude, and how an angle on it gets its sign.</summary>
/// <param name="Name">Also the meaning of its column.</param>
/// <param name="Positive">The letter of the hemisphere in which it is above 0.</param>
/// <param name="Negative">The other one's.</param>
/// <param name="DegreeDigits">How many digits its degrees have where they are run together with the minutes.</param>
internal sealed record Axis(string Name, char Positive, char Negative, int DegreeDigits)
{
    public static Axis Latitude { get; } = new(Meaning.Latitude, 'N', 'S', 2);

    public static Axis Longitude { get; } = new(Meaning.Longitude, 'E', 'W', 3);

    public bool Has(char? hemisphere) => hemisphere == Positive || hemisphere == Negative;

    /// <summary>Degrees north and east. Only a hemisphere shows that minutes are run together with degrees.</summary>
    public static (double Latitude, double Longitude) Resolve(Angle latitude, Angle longitude, string where)
    {
        var north = Latitude.Unpack(latitude);
        var east = Longitude.Unpack(longitude);
        if (north is null != east is null)
        {
            throw new InvalidInputException(
                where,
                "degrees and minutes that are run together need all their leading zeros, as in 4612.06N and 00718.06E"
            );
        }
        return (Latitude.Signed(latitude, north, where), Longitude.Signed(longitude, east, where));
    }

    public Angle Parse(string text, string where) =>
        Angle.Parse(text)
        ?? throw new InvalidInputException(
            where,
            $"{Fields.Quote(text)} is not a number of degrees, such as 46.201, 46°12.06'{Positive} "
                + $"or 46°12'03.6\"{Positive}"
        );

    private double? Unpack(Angle angle) => angle.Hemisphere is null ? null : angle.Unpack(DegreeDigits);

    private double Signed(Angle angle, double? unpacked, string where)
    {
        if (angle.Hemisphere is not { } hemisphere)
            return angle.Degrees;
        if (!Has(hemisphere))
            throw new InvalidInputException(where, $"the {Name} is marked {hemisphere}; are the columns swapped?");
        if (angle.Degrees < 0 && hemisphere == Positive)
            throw new InvalidInputException(where, $"the {Name} has a minus sign, but is marked {hemisphere}");

        var degrees = unpacked ?? Math.Abs(angle.Degrees);
        return hemisphere == Positive ? degrees : -degrees;
    }
}
