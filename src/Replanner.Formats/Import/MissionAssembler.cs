using Replanner.Planning;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Import;

/// <summary>Makes a patrol of a drawing, and notes each assumption.</summary>
internal static class MissionAssembler
{
    // For a real aircraft a charge is a battery swap, and one target is not worth more than a few.
    private const double ChargePrice = 0.25;

    public static string IdOf(string path) =>
        string.Concat(Path.GetFileNameWithoutExtension(path).Where(letter => !char.IsControl(letter)).Take(100));

    public static MissionSpec Assemble(Drawing drawing, string firstPath, ImportOptions options)
    {
        if (drawing.Waypoints.Count == 0)
        {
            var holds =
                drawing.Zones.Count > 0 ? "a fence"
                : drawing.RallyPoints.Count > 0 ? "rally points"
                : null;
            throw new InvalidInputException(
                firstPath,
                $"there is no waypoint to visit{(holds is null ? "" : $", only {holds}; name a file with waypoints too")}"
            );
        }
        if (drawing.Home is null)
        {
            drawing.Notes.Add(
                $"there is no home position, so home is at {(drawing.Ground is null ? "the first waypoint" : "the take-off or landing")}"
            );
        }

        if (
            drawing.Home is { AltitudeFrame: AltitudeFrame.SeaLevel } level
            && drawing.Waypoints.FirstOrDefault(node =>
                node.Geo.AltitudeFrame == AltitudeFrame.SeaLevel && node.Geo.AltitudeM < level.AltitudeM
            )
                is { } low
        )
        {
            drawing.Notes.Add(
                Invariant(
                    $"{low.Id} is {low.Geo.AltitudeM} m above sea level, which is below home at {level.AltitudeM} m; check the altitudes' frame"
                )
            );
        }

        var assumed = new List<string>();
        double Assume(string flag, double value, bool isGiven)
        {
            assumed.AddRange(isGiven || options.Gives(flag) ? [] : [Invariant($"{flag} {value}")]);
            return value;
        }
        var capacity = Assume("--capacity-wh", options.CapacityWh ?? 100, options.CapacityWh is not null);
        var model = new EnergyModel
        {
            WhPerKm = Assume("--wh-per-km", 20, options.WhPerKm is not null || options.Gives("--cruise-power-w")),
            Uncertainty = Assume("--uncertainty", 0.15, options.Uncertainty is not null),
            CruiseSpeedMps = Assume("--cruise-speed", 10, false),
            SharedUncertainty = Assume("--shared-uncertainty", 0.12, false),
            WindUncertaintyMps = Assume("--wind-uncertainty", 2, false),
        };
        var safety = new Safety
        {
            Reserve = Assume("--reserve-percent", 20, options.ReservePercent is not null) * capacity / 100,
        };
        if (assumed.Count > 0)
            drawing.Notes.Add($"assumed {string.Join(' ', assumed)}");

        var ground = drawing.Ground ?? drawing.Waypoints[0].Geo;
        var home = new Node
        {
            Id = "home",
            Geo = drawing.Home ?? new GeoPoint { LatitudeDeg = ground.LatitudeDeg, LongitudeDeg = ground.LongitudeDeg },
        };
        foreach (var depot in drawing.Depots.Append(home))
            depot.Recharge = new V1.Distribution { Mean = capacity };
        var spec = new MissionSpec
        {
            Id = IdOf(firstPath),
            Patrol = new Patrol
            {
                Nodes = { home, drawing.Waypoints, drawing.RallyPoints, drawing.Depots },
                Vehicles =
                {
                    new PatrolVehicle
                    {
                        Id = "v1",
                        Start = home.Id,
                        Capacity = capacity,
                        Energy = capacity,
                        EnergyModel = model,
                    },
                },
                Safety = safety,
                Tuning = new Tuning { ChargePrice = ChargePrice },
                Legs = { drawing.Legs },
                Fence = drawing.Zones.Count == 0 ? null : new Fence { Zones = { drawing.Zones } },
            },
        };
        options.ApplyTo(spec);
        LegSplitter.Split(spec.Patrol, drawing.Notes);
        return spec;
    }
}
