using System.Collections.Immutable;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Api;

/// <summary>Reads the parts of a patrol that place it in the world: energy model, heights, wind, fence and legs.</summary>
internal static class FreeFlightReader
{
    private const double DefaultMargin = 5;

    // Fences and courses are worked out on one plane, which serves for about this far.
    private const double FarthestMetres = 1e6;

    public static EnergyModel ReadModel(V1.EnergyModel model, bool isFreeFlight)
    {
        var speed = model.HasCruiseSpeedMps
            ? Require.Between(model.CruiseSpeedMps, 0.01, 1000, "cruiseSpeedMps")
            : EnergyModel.DefaultSpeed;
        if (Require.NonNegative(model.CruisePowerW, "cruisePowerW") > 0 && model.WhPerKm != 0)
            throw new InvalidInputException("cruisePowerW", "give this or whPerKm, not both");
        var perKm =
            model.CruisePowerW > 0 ? model.CruisePowerW / (3.6 * speed)
            : isFreeFlight ? Require.Positive(model.WhPerKm, "whPerKm")
            : 0;
        return new EnergyModel(perKm, Require.Between(model.Uncertainty, 0, 1, "uncertainty"))
        {
            Speed = speed,
            ClimbWhPerMetre = Require.NonNegative(model.ClimbWhPerM, "climbWhPerM"),
            HoverWatts = model.HasHoverPowerW
                ? Require.NonNegative(model.HoverPowerW, "hoverPowerW")
                : perKm * 3.6 * speed,
            TakeOffWh = Require.NonNegative(model.TakeOffWh, "takeOffWh"),
            LandingWh = Require.NonNegative(model.LandingWh, "landingWh"),
            RechargeSeconds = Require.NonNegative(model.RechargeSeconds, "rechargeSeconds"),
            SharedUncertainty = Require.Between(model.SharedUncertainty, 0, 1, "sharedUncertainty"),
            WindUncertainty = Require.Between(model.WindUncertaintyMps, 0, 100, "windUncertaintyMps"),
        };
    }

    public static PatrolProblem AddTo(PatrolProblem problem, V1.Patrol patrol, Func<string, string, int> findNode)
    {
        if (!problem.IsFreeFlight || problem.Nodes.Length == 1)
        {
            var field =
                patrol.Legs.Count > 0 ? "legs"
                : patrol.Fence?.Zones.Count > 0 ? "fence"
                : patrol.Wind?.SpeedMps > 0 ? "wind"
                : null;
            return field is null
                ? problem
                : throw new InvalidInputException(field, "applies only to free flight, and this mission has edges");
        }

        var (vehicle, onLegs, slowest) = (
            problem.Vehicles[0],
            new HashSet<int>(),
            problem.Vehicles.Min(any => any.EnergyModel?.Speed ?? 0)
        );
        var ground = patrol.Nodes[vehicle.Start].Geo is { AltitudeFrame: V1.AltitudeFrame.SeaLevel } start
            ? start.AltitudeM
            : (double?)null;
        return problem with
        {
            Nodes =
            [
                .. problem.Nodes.Zip(patrol.Nodes, (node, given) => node with { Height = HeightOf(given.Geo, ground) }),
            ],
            Wind = patrol.Wind is not { SpeedMps: not 0 } wind
                ? default
                : Wind.From(
                    Require.Between(wind.FromDeg, -360, 360, "wind.fromDeg"),
                    Require.NonNegative(wind.SpeedMps, "wind.speedMps") <= 0.9 * slowest
                        ? wind.SpeedMps
                        : throw new InvalidInputException(
                            "wind.speedMps",
                            $"{wind.SpeedMps} is too much for a cruise speed of {slowest}"
                        )
                ),
            Fence = patrol.Fence is not { } fence
                ? null
                : new Fence(
                    [
                        .. Fields.Each("fence.zones", fence.Zones, (zone, _) =>
                            ReadZone(zone, problem.Nodes[vehicle.Start].Position!.Value)
                        ),
                    ],
                    fence.HasMarginM ? Require.Between(fence.MarginM, 0, 1e5, "fence.marginM") : DefaultMargin,
                    fence.InclusionUnion
                ),
            Legs = [.. Fields.Each("legs", patrol.Legs, (leg, _) => ReadLeg(leg, problem, findNode, onLegs))],
        };
    }

    /// <summary>Frames meet only here. With no map of the terrain it counts as level with the start.</summary>
    private static double HeightOf(V1.GeoPoint point, double? ground) =>
        point.AltitudeFrame != V1.AltitudeFrame.SeaLevel ? point.AltitudeM : point.AltitudeM - ground ?? 0;

    private static Zone ReadZone(V1.Zone zone, GeoPosition start)
    {
        if (zone.Centre is null ? zone.Polygon.Count < 3 : zone.Polygon.Count > 0)
            throw new InvalidInputException("polygon", "needs at least three corners, or else none and a centre");
        var points = Fields.Each(
            zone.Centre is null ? "polygon" : "centre",
            zone.Centre is null ? zone.Polygon.ToArray() : [zone.Centre],
            (point, _) => PatrolReader.ReadPosition(point)
        );
        if (points.Any(point => point.MetresTo(start) > FarthestMetres))
        {
            throw new InvalidInputException(
                "polygon",
                "lies more than 1,000 km from the vehicle's start; are latitude and longitude swapped?"
            );
        }

        return new Zone(
            zone.Exclusion,
            [.. points],
            zone.Centre is null ? 0 : Require.Between(zone.RadiusM, 0.01, FarthestMetres, "radiusM")
        );
    }

    private static ImmutableArray<int> ReadLeg(
        V1.Leg leg,
        PatrolProblem problem,
        Func<string, string, int> findNode,
        HashSet<int> onLegs
    )
    {
        int[] nodes =
            leg.NodeIds.Count > 1
                ? [.. leg.NodeIds.Select(id => findNode(id, "nodeIds"))]
                : throw new InvalidInputException("nodeIds", "needs at least two");
        foreach (var (i, node) in nodes.Select(node => problem.Nodes[node]).Index())
        {
            if (
                !onLegs.Add(nodes[i])
                || node.Landing
                || node.Recharge is not null
                || nodes[i] == problem.Vehicles[0].Start
            )
            {
                throw new InvalidInputException(
                    $"nodeIds[{i}]",
                    $"\"{node.Id}\" is a landing site, or on a leg already"
                );
            }

            if (node.Reward > 0 && i > 0 && i < nodes.Length - 1)
            {
                throw new InvalidInputException(
                    $"nodeIds[{i}]",
                    $"\"{node.Id}\" has a reward, which only a leg's ends may have"
                );
            }
        }
        return (problem.Nodes[nodes[0]].Reward > 0) == (problem.Nodes[nodes[^1]].Reward > 0)
            ? [.. nodes]
            : throw new InvalidInputException("nodeIds", "both of a leg's ends must be targets, or neither");
    }
}
