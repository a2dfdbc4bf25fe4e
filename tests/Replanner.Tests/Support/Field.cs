using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Tests.Support;

/// <summary>Missions in free flight, drawn in metres east and north of home. A kilometre costs 10 Wh of 100.</summary>
internal sealed class Field(double latitude = 47, double longitude = 8)
{
    private readonly GeoPosition _home = new(latitude, longitude);

    public GeoPoint At(double east, double north) =>
        new(WayWriter.Write(_home.At(east, north))) { AltitudeM = 30, AltitudeFrame = AltitudeFrame.Home };

    public (double East, double North) Offset(GeoPoint point) => _home.OffsetOf(PatrolReader.ReadPosition(point));

    public Zone Polygon(bool exclusion, params (double East, double North)[] corners) =>
        new() { Exclusion = exclusion, Polygon = { corners.Select(corner => At(corner.East, corner.North)) } };

    /// <summary>A rectangle that must not be entered.</summary>
    public Zone NoFly(double west, double south, double east, double north) =>
        Polygon(exclusion: true, (west, south), (east, south), (east, north), (west, north));

    /// <summary>A mission as an import would make it: it ends at home, and its drain and wind are uncertain.</summary>
    public static MissionSpec Uncertain(MissionSpec spec)
    {
        var vehicle = spec.Patrol.Vehicles[0];
        vehicle.End = "home";
        vehicle.EnergyModel.SharedUncertainty = 0.12;
        vehicle.EnergyModel.WindUncertaintyMps = 2;
        spec.Patrol.Tuning = new Tuning { ChargePrice = 0.25 };
        return spec;
    }

    /// <summary>The targets are t1, t2 and so on.</summary>
    public MissionSpec Mission(params (double East, double North)[] targets) =>
        new()
        {
            Id = "field",
            Patrol = new Patrol
            {
                Nodes =
                {
                    new Node
                    {
                        Id = "home",
                        Geo = At(0, 0),
                        Recharge = new() { Mean = 100 },
                    },
                    targets.Select(
                        (target, i) =>
                            new Node
                            {
                                Id = $"t{i + 1}",
                                Reward = 1,
                                Geo = At(target.East, target.North),
                            }
                    ),
                },
                Vehicles =
                {
                    new PatrolVehicle
                    {
                        Id = "v1",
                        Start = "home",
                        Capacity = 100,
                        EnergyModel = new() { WhPerKm = 10, Uncertainty = 0.1 },
                    },
                },
                Safety = new() { Reserve = 10 },
                Fence = new(),
            },
        };
}
