using Replanner.Missions.Guard;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Patrol;

/// <summary>Turning a vehicle in free flight between two nodes, from where it is.</summary>
internal static class PatrolDiversions
{
    // Leaving a hop must at least halve the risk, or a vehicle that is nearly home would be sent elsewhere for nothing.
    private const double WorthDiverting = 0.5;
    private const double SamePlaceMetres = 15,
        NearlyFull = 0.9;

    /// <summary>Diverts if the hop under way is no longer safe. A diversion is not judged again, so it cannot flap.</summary>
    public static PatrolMission? Watch(this PatrolMission mission, Turn turn, MissionInput.Sampled sample)
    {
        var (vehicle, command) = (mission.Vehicles[sample.Vehicle], turn.State.Vehicles[sample.Vehicle].Current);
        var (graph, limit) = (vehicle.Graph, mission.Problem.Safety.MaxLossProbability);
        if (
            graph.Paths is not { } paths
            || limit == 1
            || command.Kind != CommandKind.GoTo
            || (command.Origin is null ? command.From == command.Node : graph.IsLandingSite(command.Node))
            || sample.Energy > vehicle.Energy + PatrolLearning.ReadingTolerance * graph.Capacity
            || (
                command.Origin is { } origin
                    ? paths.From(origin, command.Node)
                    : paths.Between(command.From, command.Node)
            )
                is not { } way
            || vehicle.Guard.Retreat(command.Node, sample.Energy) is not { } onward
        )
        {
            return null;
        }

        var here = paths.PointAt(sample.Position);
        var next = Enumerable
            .Range(1, way.Count - 1)
            .MinBy(i =>
                paths.Cost(way[i - 1], here, default)
                + paths.Cost(here, way[i], default)
                - paths.Cost(way[i - 1], way[i], default)
            );
        var belief = command.Origin is not null
            ? vehicle.Belief
            : vehicle.Belief.After(
                ExposureOf(graph, [.. way[..next], here], 0),
                vehicle.Energy - sample.Energy,
                graph.Capacity
            );
        var rest = ExposureOf(graph, [here, .. way[next..]], paths.FixedCost(command.Node, command.Node));
        var (goingOn, spare) = (
            belief.Forecast(graph.Exposure(command.Node, onward.Edges, rest)),
            sample.Energy - graph.Reserve
        );
        var risk = goingOn.Risk(spare);
        if (
            risk <= limit
            || Likeliest(graph, belief, sample.Position, sample.Energy) is not var (site, forecast)
            || site == command.Node
            || !(
                forecast.Risk(spare) < WorthDiverting * risk
                || forecast.Risk(sample.Energy) < WorthDiverting * goingOn.Risk(sample.Energy)
                || !graph.IsLandingSite(command.Node)
            )
        )
        {
            return null;
        }

        turn.Emit(
            new PatrolEvent.GuardIntervened(
                sample.Vehicle,
                new Verdict(vehicle.Guard, command.Node, sample.Energy, risk, limit, 0, () => goingOn.Need(limit)),
                site
            )
        );
        var diverted = vehicle with
        {
            Belief = belief,
            Energy = Math.Min(vehicle.Energy, sample.Energy),
            Diversions = vehicle.Diversions + 1,
        };
        return mission
            .With(sample.Vehicle, diverted)
            .TurnTo(turn, sample.Vehicle, site, sample.Position, forecast, ReplanReason.Guard);
    }

    /// <summary>After a change: if a new zone lies across the hop under way, sends the vehicle round it, or to land.</summary>
    public static PatrolMission KeepToFence(
        this PatrolMission mission,
        Turn turn,
        int index,
        PatrolGraph before,
        GeoPosition? position
    )
    {
        var (vehicle, dialogue) = (mission.Vehicles[index], turn.State.Vehicles[index]);
        if (
            dialogue is not { Joined: true, Current: { Kind: CommandKind.GoTo } command }
            || vehicle.Graph.Paths is not { } paths
            || (mission.Problem.Fence?.Zones.Length ?? 0) == (before.Problem.Fence?.Zones.Length ?? 0)
        )
        {
            return mission;
        }

        var here = position ?? command.Origin ?? mission.Problem.Nodes[command.From].Position!.Value;
        if (
            command.Origin is null
            && paths.Between(command.From, command.Node) is { } way
            && way.Count == before.Paths!.Between(command.From, command.Node)?.Count
            && paths.Cost(way, default)
                <= 1.001 * paths.Cost(before.Paths.Between(command.From, command.Node)!, default)
        )
        {
            return mission;
        }

        var flown = paths.Cost(
            paths.PointAt(mission.Problem.Nodes[command.From].Position!.Value),
            paths.PointAt(here),
            vehicle.Graph.Correction.Wind
        );
        return mission.GoOnFrom(turn, index, command.Node, here, flown, ReplanReason.Changed) ?? mission;
    }

    /// <summary>Brings a vehicle back to the mission from wherever a pilot has left it. Null if no way is known from there.</summary>
    public static PatrolMission? Rejoin(
        this PatrolMission mission,
        Turn turn,
        Command command,
        MissionInput.Resumed report
    )
    {
        var (index, vehicle) = (report.Vehicle, mission.Vehicles[report.Vehicle]);
        bool IsAt(int node) => mission.Problem.Nodes[node].Position?.MetresTo(report.Position) < SamePlaceMetres;
        var (site, graph) = (vehicle.Graph.LandingSites.Where(IsAt).DefaultIfEmpty(-1).First(), vehicle.Graph);

        // Only at a landing site can the battery have been changed.
        var reported = Require.Positive(Require.Energy(report.Energy, graph.Capacity, "energy"), "energy");
        var energy = site >= 0 ? reported : Math.Min(reported, vehicle.Energy);
        var differs = Math.Abs(energy - vehicle.Energy) > PatrolLearning.ReadingTolerance * graph.Capacity;
        var dropped = vehicle.Dropped
            ?? (differs ? new Cause(ReplanReason.Deviation, new Deviation(vehicle.Energy, energy)) : null);
        if (
            IsAt(command.From)
            && command.Origin is null
            && (command.From != command.Node || command.Kind == CommandKind.Recharge)
        )
        {
            // A take-off has used a little, which is no reason to land again unless the sortie needs it.
            var margin = (1 - NearlyFull) * graph.Capacity;
            var lowest =
                vehicle.RouteAhead.Skip(1).Select(step => step.Arrival).DefaultIfEmpty(0).Min()
                - (vehicle.Energy - energy);
            var mayRecharge =
                command.Kind == CommandKind.Recharge
                || (vehicle.MayRecharge && energy < graph.Capacity - margin && lowest < graph.Reserve + margin);
            return mission
                .With(
                    index,
                    vehicle with
                    {
                        Energy = energy,
                        Dropped = dropped,
                        OnlyMoved = false,
                        MayRecharge = mayRecharge,
                    }
                )
                .OrderNext(turn, index);
        }

        return graph.Paths is null
            ? null
            : mission
                .With(index, vehicle with { Energy = energy })
                .GoOnFrom(turn, index, site >= 0 ? site : command.Node, report.Position, 0, ReplanReason.OffRoute);
    }

    /// <summary>To the node if that still leaves a safe way to land, and else to land. What has been flown has not been paid for yet.</summary>
    private static PatrolMission? GoOnFrom(
        this PatrolMission mission,
        Turn turn,
        int index,
        int node,
        GeoPosition here,
        double flown,
        ReplanReason reason
    )
    {
        var vehicle = mission.Vehicles[index];
        if (
            vehicle.Graph.Paths!.From(here, node) is { } detour
            && vehicle.Guard.Retreat(node, vehicle.Energy) is { } onward
        )
        {
            var whole = vehicle.Belief.Forecast(
                vehicle.Graph.Exposure(node, onward.Edges, ExposureOf(vehicle.Graph, detour, flown))
            );
            if (whole.Risk(vehicle.Energy - vehicle.Graph.Reserve) <= mission.Problem.Safety.MaxLossProbability)
            {
                return mission.TurnTo(
                    turn,
                    index,
                    node,
                    here,
                    vehicle.Belief.Forecast(ExposureOf(vehicle.Graph, detour, flown)),
                    reason
                );
            }
        }
        return Likeliest(vehicle.Graph, vehicle.Belief, here, vehicle.Energy) is var (site, forecast)
            ? mission.TurnTo(turn, index, site, here, forecast, reason)
            : null;
    }

    private static PatrolMission TurnTo(
        this PatrolMission mission,
        Turn turn,
        int index,
        int node,
        GeoPosition position,
        CostForecast forecast,
        ReplanReason reason
    )
    {
        var vehicle = mission.Vehicles[index];
        var arrival = Math.Max(0, vehicle.Energy - forecast.Need(0.5));
        var route = new Route(
            [new RouteStep(vehicle.Node, vehicle.Energy, vehicle.Energy), new RouteStep(node, arrival, arrival)],
            RouteMode.Normal
        );
        turn.Emit(new PatrolEvent.RouteUpdated(index, route, new Cause(reason), false));
        turn.Order(index, CommandKind.GoTo, vehicle.Node, node, origin: position);
        return mission.With(index, vehicle.Retreating(route) with { OnlyMoved = false });
    }

    /// <summary>The landing site that is likeliest to be reached from a position, a depot if that is as safe.</summary>
    private static (int Site, CostForecast Forecast)? Likeliest(
        PatrolGraph graph,
        Belief belief,
        GeoPosition position,
        double energy
    ) =>
        graph
            .LandingSites.Select(site => (Site: site, Way: graph.Paths!.From(position, site)))
            .Where(choice => choice.Way is not null)
            .Select(choice =>
                (choice.Site, Forecast: belief.Forecast(ExposureOf(graph, choice.Way!, graph.Paths!.Model.LandingWh)))
            )
            .OrderBy(choice =>
                (
                    choice.Forecast.Risk(energy - graph.Reserve),
                    choice.Forecast.Risk(energy),
                    !graph.IsDepot(choice.Site),
                    choice.Forecast.Need(0.5)
                )
            )
            .Cast<(int, CostForecast)?>()
            .FirstOrDefault();

    private static Exposure ExposureOf(PatrolGraph graph, List<WayPoint> way, double fixedCost)
    {
        var (paths, exposure) = (graph.Paths!, new Exposure(graph.Paths!.Model.Speed) { Fixed = fixedCost });
        paths.AddTo(exposure, way);
        exposure.Variance = Distribution.Around(exposure.CostIn(graph.Problem.Wind), paths.Model.Uncertainty).Variance;
        return exposure;
    }
}
