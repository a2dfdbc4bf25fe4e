using System.Globalization;
using System.Text.Json.Nodes;

namespace Replanner.Tests.Payload;

/// <summary>Metres east, north and up from a home on the equator, where a degree has a fixed length.</summary>
internal readonly record struct Spot(double East, double North, double Up)
{
    public const double HomeLongitude = 20;

    private const double MetresPerDegreeEast = 111_319.5;
    private const double MetresPerDegreeNorth = 110_574.3;

    public double Latitude => North / MetresPerDegreeNorth;

    public double Longitude => HomeLongitude + East / MetresPerDegreeEast;

    public static Spot At(double latitude, double longitude, double up) =>
        new((longitude - HomeLongitude) * MetresPerDegreeEast, latitude * MetresPerDegreeNorth, up);

    public double MetresTo(Spot other) => double.Hypot(other.East - East, other.North - North);

    public Spot Towards(Spot other, double share) =>
        new(
            double.Lerp(East, other.East, share),
            double.Lerp(North, other.North, share),
            double.Lerp(Up, other.Up, share)
        );
}

/// <summary>A MAVLink mission item, written and read with none of the product's code.</summary>
internal sealed record Item(int Command, int Frame, double[] Parameters)
{
    public const double HomeAboveSea = 300;

    public Spot Spot => Spot.At(Parameters[4], Parameters[5], Parameters[6] - (Frame == 0 ? HomeAboveSea : 0));

    public static Item Do(int command, params double[] parameters) =>
        new(command, 2, [.. parameters, .. new double[7 - parameters.Length]]);

    public static Item At(int command, Spot spot, double hold = 0, double heading = double.NaN, int frame = 3) =>
        new(
            command,
            frame,
            [hold, 0, 0, heading, spot.Latitude, spot.Longitude, spot.Up + (frame == 0 ? HomeAboveSea : 0)]
        );

    public static Item Waypoint(
        double east,
        double north,
        double up = 40,
        double hold = 0,
        double heading = double.NaN
    ) => At(16, new Spot(east, north, up), hold, heading);

    public static Item TakeOff(double up = 40) => At(22, new Spot(0, 0, up));

    public static Item Return => Do(20);

    public static string Wpl(params IEnumerable<Item> items)
    {
        static string Line(Item item, int number)
        {
            var values = item.Parameters.Select(value =>
                double.IsNaN(value) ? "0" : value.ToString(CultureInfo.InvariantCulture)
            );
            return $"{number}\t0\t{item.Frame}\t{item.Command}\t{string.Join('\t', values)}\t1\n";
        }
        return "QGC WPL 110\n" + string.Concat(items.Prepend(At(16, default, frame: 0)).Select(Line));
    }

    public static string Plan(IEnumerable<JsonNode> items, int firmware = 12, int vehicle = 2) =>
        new JsonObject
        {
            ["fileType"] = "Plan",
            ["mission"] = new JsonObject
            {
                ["firmwareType"] = firmware,
                ["vehicleType"] = vehicle,
                ["plannedHomePosition"] = new JsonArray(0, Spot.HomeLongitude, HomeAboveSea),
                ["items"] = new JsonArray([.. items]),
            },
        }.ToJsonString();

    public static List<Item> OfPlan(string text) =>
        [
            .. JsonNode.Parse(text)!["mission"]!["items"]!
                .AsArray()
                .Select(item => new Item(
                    (int)item!["command"]!,
                    (int)item["frame"]!,
                    [.. item["params"]!.AsArray().Select(value => (double?)value ?? double.NaN)]
                )),
        ];

    public static List<Item> OfWpl(string text) =>
        [
            .. text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Skip(2)
                .Select(line =>
                    line.Split('\t').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
                )
                .Select(cells => new Item((int)cells[3], (int)cells[2], cells[4..11])),
        ];

    public static implicit operator JsonNode(Item item) =>
        new JsonObject
        {
            ["type"] = "SimpleItem",
            ["command"] = item.Command,
            ["frame"] = item.Frame,
            ["params"] = new JsonArray([
                .. item.Parameters.Select(value => double.IsNaN(value) ? null : (JsonNode)value),
            ]),
        };

    /// <summary>As in "(100,0,40) 206=20 21".</summary>
    public override string ToString()
    {
        var place = FormattableString.Invariant($"({Spot.East + 0.01:0},{Spot.North + 0.01:0},{Spot.Up:0.#})");
        var value = Parameters[Command is 178 or 181 or 183 or 211 or 530 ? 1 : 0];
        return Command switch
        {
            16 => place + (value > 0 ? $"+{value}s" : "") + (Parameters[3] > 0 ? $"@{Parameters[3]}" : ""),
            21 or 85 or 189 or 197 or 203 or 2000 or 2500 or 2501 => $"{Command}",
            _ when Frame != 2 => $"{Command}{place}",
            _ => $"{Command}={value}",
        };
    }
}
