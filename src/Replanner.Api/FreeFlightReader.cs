using System.Collections.Immutable;
using Replanner.Api.Payload;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Api;

/// <summary>
/// Reads the parts of a patrol that place it in the world: heights, wind, fence and legs.
/// </summary>
internal static class FreeFlightReader
{
    private const double DefaultMarginM = 5;
    private const double MaxMarginM = 1e5;
    private const double MinZoneRadiusM = 0.01;
    private const double MaxWindShareOfAirspeed = 0.9;

    // No vehicle keeps its height better than this.
    private const double LeastLiftMetres = 1;

    // Fences and courses are worked out on one plane, which serves for about this far.
    private const double FarthestMetres = 1e6;

    /// <summary>The problem with the patrol's heights, wind, fence and legs.</summary>
    public static PatrolProblem AddTo(PatrolProblem problem, V1.Patrol patrol, Func<string, string, int> findNode)
    {
        if (!problem.IsFreeFlight || problem.Nodes.Length == 1)
        {
            RefuseFreeFlightFields(patrol);
            return patrol.Fence?.Zones.Count > 0 || LiesOnOnePlane(problem)
                ? WithEdgePaths(problem, patrol.Fence)
                : problem;
        }

        var start = problem.Vehicles[0].Start;
        var slowestSpeed = problem.Vehicles.Min(vehicle => vehicle.EnergyModel?.Cruise.MostAirspeed ?? 0);
        HashSet<int> pads = [start, .. problem.Vehicles.Select(vehicle => vehicle.End).OfType<int>()];
        var onLegs = new HashSet<int>();
        var legs = Fields.Each("legs", patrol.Legs, (leg, _) => ReadLeg(leg, problem, findNode, pads, onLegs));
        var ground = patrol.Nodes[start].Geo;
        var transitHeight = Fields.Under("transit", () => ReadTransit(patrol.Transit, ground));
        return problem with
        {
            Nodes =
            [
                .. problem.Nodes.Zip(patrol.Nodes, (node, given) =>
                    node with
                    {
                        Height = HeightOf(given.Geo, ground) ?? 0,
                        MetresBelowTransit = MetresBelow(transitHeight, given.Geo, ground),
                    }
                ),
            ],
            Wind = ReadWind(patrol.Wind, slowestSpeed),
            Fence = ReadFence(patrol.Fence, problem.Nodes[start].Position!.Value),
            Legs = [.. legs],
            OneWayLegs = [.. legs.Where((_, index) => patrol.Legs[index].OneWay).Select(leg => leg[0])],
        };
    }

    /// <summary>Its height above the ground at the start; null if it has none.</summary>
    private static double? ReadTransit(V1.Transit? transit, V1.GeoPoint start)
    {
        ActionChecks.CheckChannels(transit?.OffActions ?? [], "offActions");
        if (transit is not { HasAltitudeM: true })
            return null;
        Require.Between(transit.AltitudeM, PatrolReader.MinAltitudeM, PatrolReader.MaxAltitudeM, "altitudeM");
        return HeightOf(TransitHeight.LevelOf(transit), start);
    }

    /// <summary>A place with no altitude is flown at whatever height the vehicle has.</summary>
    private static double MetresBelow(double? height, V1.GeoPoint point, V1.GeoPoint start)
    {
        var below = point is { HasAltitudeM: true, AltitudeFrame: not 0 } ? height - HeightOf(point, start) : null;
        return below >= LeastLiftMetres ? below.Value : 0;
    }

    private static void RefuseFreeFlightFields(V1.Patrol patrol)
    {
        const string Cause = "applies only to free flight, and this mission has edges";
        if (patrol.Legs.Count > 0)
            throw new InvalidInputException("legs", Cause);
        if (patrol.Wind?.SpeedMps > 0)
            throw new InvalidInputException("wind", Cause);
        if (patrol.Transit is not null)
            throw new InvalidInputException("transit", Cause);
    }

    private static bool LiesOnOnePlane(PatrolProblem problem) =>
        problem.Nodes[problem.Vehicles[0].Start].Position is { } start
        && problem.Nodes.All(node => node.Position?.MetresTo(start) <= FarthestMetres);

    /// <summary>An edge is flown straight, so one that the fence cuts is closed.</summary>
    private static PatrolProblem WithEdgePaths(PatrolProblem problem, V1.Fence? fence)
    {
        if (problem.Nodes.Any(node => node.Position is null))
            throw new InvalidInputException("fence", "needs every node to have its geo; else close the edges by name");

        GeoPosition PositionOf(int node) => problem.Nodes[node].Position!.Value;
        var sites = Enumerable
            .Range(0, problem.Nodes.Length)
            .Where(node => problem.Nodes[node].IsLandingSite)
            .ToHashSet();
        sites.UnionWith(problem.Vehicles.SelectMany(vehicle => vehicle.Pads));
        var ground = new Ground(PositionOf, ReadFence(fence, PositionOf(problem.Vehicles[0].Start)));
        var speed = problem.Vehicles.Max(vehicle => vehicle.EnergyModel?.Speed ?? EnergyModel.DefaultSpeed);
        var paths = new GroundPaths(ground, EnergyModel.DistanceOnly with { Speed = speed }, sites);

        var cut = problem.Edges.Where(edge => !paths.IsStraightLineAllowed(edge.From, edge.To));
        var cutHops = cut.SelectMany(edge => new[] { new Hop(edge.From, edge.To), new Hop(edge.To, edge.From) });
        return problem with { EdgePaths = paths, Closed = problem.Closed.Union(cutHops) };
    }

    /// <summary>
    /// Metres above the ground at the start. Altitude frames meet only here; with no map of the terrain, the ground
    /// counts as level.
    /// </summary>
    private static double? HeightOf(V1.GeoPoint point, V1.GeoPoint start)
    {
        if (point.AltitudeFrame != V1.AltitudeFrame.SeaLevel)
            return point.AltitudeM;

        // Only a start that is given above sea level says where the ground is.
        return start.AltitudeFrame == V1.AltitudeFrame.SeaLevel ? point.AltitudeM - start.AltitudeM : null;
    }

    public static Wind ReadWind(V1.Wind? wind, double mostAirspeed)
    {
        if (wind is null || wind.SpeedMps == 0)
            return default;
        var fromDeg = Require.Between(wind.FromDeg, -360, 360, "wind.fromDeg");
        var speed = Require.NonNegative(wind.SpeedMps, "wind.speedMps");
        if (speed > MaxWindShareOfAirspeed * mostAirspeed)
        {
            throw new InvalidInputException(
                "wind.speedMps",
                $"{speed} is too much for a vehicle whose airspeed is at most {mostAirspeed}"
            );
        }

        return Wind.From(fromDeg, speed);
    }

    /// <summary>With a start, zones that lie too far from it are refused.</summary>
    public static Fence? ReadFence(V1.Fence? fence, GeoPosition? start)
    {
        if (fence is null)
            return null;
        var zones = Fields.Each("fence.zones", fence.Zones, (zone, _) => ReadZone(zone, start));
        var margin = fence.HasMarginM ? Require.Between(fence.MarginM, 0, MaxMarginM, "fence.marginM") : DefaultMarginM;
        return new Fence([.. zones], margin, fence.InclusionUnion);
    }

    private static Zone ReadZone(V1.Zone zone, GeoPosition? start)
    {
        var isCircle = zone.Centre is not null && zone.Polygon.Count == 0;
        var isPolygon = zone.Centre is null && zone.Polygon.Count >= 3;
        if (!isCircle && !isPolygon)
            throw new InvalidInputException("polygon", "needs at least three corners, or else none and a centre");

        V1.GeoPoint[] given = isCircle ? [zone.Centre!] : [.. zone.Polygon];
        var points = Fields.Each(isCircle ? "centre" : "polygon", given, (point, _) =>
            PatrolReader.ReadPosition(point)
        );
        if (points.Any(point => start?.MetresTo(point) > FarthestMetres))
        {
            throw new InvalidInputException(
                "polygon",
                "lies more than 1,000 km from the vehicle's start; are latitude and longitude swapped?"
            );
        }

        var radius = isCircle ? Require.Between(zone.RadiusM, MinZoneRadiusM, FarthestMetres, "radiusM") : 0;
        return new Zone(zone.Exclusion, [.. points], radius);
    }

    private static ImmutableArray<int> ReadLeg(
        V1.Leg leg,
        PatrolProblem problem,
        Func<string, string, int> findNode,
        HashSet<int> pads,
        HashSet<int> onLegs
    )
    {
        if (leg.NodeIds.Count < 2)
            throw new InvalidInputException("nodeIds", "needs at least two");
        ActionChecks.Check(leg);
        ImmutableArray<int> nodes = [.. leg.NodeIds.Select(id => findNode(id, "nodeIds"))];
        for (var i = 0; i < nodes.Length; i++)
        {
            var node = problem.Nodes[nodes[i]];
            var field = $"nodeIds[{i}]";
            var isLandingSite = node.IsLandingSite || pads.Contains(nodes[i]);
            if (isLandingSite || !onLegs.Add(nodes[i]))
                throw new InvalidInputException(field, $"\"{node.Id}\" is a landing site, or on a leg already");

            var isEnd = i == 0 || i == nodes.Length - 1;
            if (node.Reward > 0 && !isEnd)
                throw new InvalidInputException(field, $"\"{node.Id}\" has a reward, which only a leg's ends may have");
        }

        var startsAtTarget = problem.Nodes[nodes[0]].Reward > 0;
        var endsAtTarget = problem.Nodes[nodes[^1]].Reward > 0;
        if (startsAtTarget != endsAtTarget)
            throw new InvalidInputException("nodeIds", "both of a leg's ends must be targets, or neither");
        return nodes;
    }
}
