using System.Collections.Immutable;
using Replanner.Missions;
using Replanner.Missions.Patrol;
using Replanner.Planning.Patrol;

namespace Replanner.Daemon.Storage;

/// <summary>A patrol's state, to and from the journal's messages.</summary>
internal static class StoredPatrol
{
    public static PatrolMission Read(
        PatrolMission fresh,
        StoredProgress progress,
        StoredRoutes routes,
        StoredTargets targets
    )
    {
        var mission = fresh with
        {
            Blocked = targets.Blocked,
            ShareTicket = progress.Ticket,
            PassesOverAbsent = progress.PassesOverAbsent,
            Targets = new TargetLedger(
                fresh.Targets.Sought.Except(targets.Visited.Concat(targets.GivenUp.Keys)),
                [.. targets.Visited],
                targets.GivenUp.ToImmutableDictionary(),
                targets.Reward
            )
            {
                Unplanned = [.. targets.Unplanned],
            },
        };
        Patroller OnItsGraph(Patroller vehicle, int i) =>
            progress.Patrollers[i].Correction is [var factor, var east, var north]
                ? vehicle.On(
                    new PatrolGraph(mission.Problem, i, mission.Blocked, new(factor, new(east, north))),
                    ReplanReason.Learned
                )
            : mission.Blocked.IsEmpty ? vehicle
            : vehicle.On(new PatrolGraph(mission.Problem, i, mission.Blocked), ReplanReason.EdgeBlocked);
        return mission with
        {
            Vehicles =
            [
                .. mission.Vehicles.Select(
                    (vehicle, i) => Read(OnItsGraph(vehicle, i), progress.Patrollers[i], routes.Routes[i])
                ),
            ],
        };
    }

    /// <summary>Fills in the progress, and returns those of the other parts that have changed.</summary>
    public static (StoredRoutes?, StoredTargets?) Write(
        PatrolMission mission,
        PatrolMission? earlier,
        StoredProgress progress
    )
    {
        progress.Patrollers.Add(mission.Vehicles.Select(vehicle => Write(vehicle, mission.IsFleet)));
        (progress.Ticket, progress.PassesOverAbsent) = (mission.ShareTicket, mission.PassesOverAbsent);
        var hasSameRoutes =
            earlier?.Vehicles.Length == mission.Vehicles.Length
            && mission
                .Vehicles.Zip(earlier.Vehicles)
                .All(pair =>
                    ReferenceEquals(pair.First.Route, pair.Second.Route)
                    && pair.First.Duty.Share == pair.Second.Duty.Share
                );
        return (
            hasSameRoutes ? null : RoutesOf(mission),
            ReferenceEquals(mission.Targets, earlier?.Targets) && mission.Blocked == earlier.Blocked
                ? null
                : TargetsOf(mission)
        );
    }

    private static StoredTargets TargetsOf(PatrolMission mission) =>
        new()
        {
            Visited = { mission.Targets.Visited },
            Reward = mission.Targets.Reward,
            GivenUp = { mission.Targets.GivenUp },
            Unplanned = { mission.Targets.Unplanned },
            Blocked = mission.Blocked,
        };

    private static StoredRoutes RoutesOf(PatrolMission mission) =>
        new()
        {
            Routes =
            {
                mission.Vehicles.Select(vehicle => new StoredRoute
                {
                    Steps = vehicle.Route is { } route ? Write(route.Steps.AsSpan()) : null,
                    Mode = (int)(vehicle.Route?.Mode ?? default),
                    Interrupted = vehicle.Interrupted is { } steps ? Write(steps.Span) : null,
                    Share = { vehicle.Duty.Share },
                }),
            },
        };

    private static StoredPatroller Write(Patroller vehicle, bool isInFleet)
    {
        var stored = new StoredPatroller
        {
            Node = vehicle.Node,
            Energy = vehicle.Energy,
            RiskLeft = vehicle.RiskLeft,
            Step = vehicle.Step,
            Deviation =
            {
                vehicle.Dropped?.Deviation is { } deviation
                    ? [deviation.Expected, deviation.Measured]
                    : Array.Empty<double>(),
            },
            LowestEnergy = vehicle.LowestEnergy,
            MayRecharge = vehicle.MayRecharge,
            Hops = vehicle.Hops,
            FruitlessStops = vehicle.FruitlessStops,
            PlannedStops = vehicle.PlannedStops,
            Diversions = vehicle.Diversions,
            OnlyMoved = vehicle.OnlyMoved,
            Duty = !isInFleet
                ? null
                : new()
                {
                    IsCrew = vehicle.Duty.IsCrew,
                    StandsBy = vehicle.Duty.StandsBy,
                    AskedAt = vehicle.Duty.AskedAt,
                    SharedPace = vehicle.Duty.SharedPace,
                    SpentSeconds = vehicle.Duty.SpentSeconds,
                    NominalSeconds = vehicle.Duty.NominalSeconds,
                    TimedCommand = vehicle.Duty.TimedCommand,
                    OrderedAt = vehicle.Duty.OrderedAt,
                    Refused = { vehicle.Duty.Refused },
                },
        };
        if (vehicle is { Belief.Weight: > 0, Graph.Correction: var (factor, (east, north)) })
        {
            stored.BeliefWeight = vehicle.Belief.Weight;
            stored.BeliefSums.AddRange(vehicle.Belief.Sums);
            stored.Correction.AddRange([factor, east, north]);
        }
        if (vehicle.Dropped is { } cause)
            stored.DroppedReason = (int)cause.Reason;
        return stored;
    }

    private static Patroller Read(Patroller fresh, StoredPatroller stored, StoredRoute route) =>
        fresh with
        {
            Node = stored.Node,
            Energy = stored.Energy,
            RiskLeft = stored.RiskLeft,
            Route = route.Steps is null ? null : new Route([.. Read(route.Steps)], (RouteMode)route.Mode),
            Interrupted = route.Interrupted is null ? default(ReadOnlyMemory<RouteStep>?) : Read(route.Interrupted),
            Step = stored.Step,
            Dropped = stored.HasDroppedReason
                ? new Cause(
                    (ReplanReason)stored.DroppedReason,
                    stored.Deviation is [var expected, var measured] ? new Deviation(expected, measured) : null
                )
                : null,
            LowestEnergy = stored.LowestEnergy,
            MayRecharge = stored.MayRecharge,
            Hops = stored.Hops,
            FruitlessStops = stored.FruitlessStops,
            PlannedStops = stored.PlannedStops,
            Diversions = stored.Diversions,
            OnlyMoved = stored.OnlyMoved,
            Duty = stored.Duty is not { } duty
                ? Duty.None
                : new Duty(
                    [.. route.Share],
                    duty.IsCrew,
                    duty.StandsBy,
                    duty.AskedAt,
                    duty.SharedPace,
                    duty.SpentSeconds,
                    duty.NominalSeconds,
                    duty.TimedCommand,
                    duty.OrderedAt
                )
                {
                    Refused = [.. duty.Refused],
                },
            Belief =
                stored.BeliefWeight > 0
                    ? fresh.Belief with
                    {
                        Weight = stored.BeliefWeight,
                        Sums = [.. stored.BeliefSums],
                    }
                    : fresh.Belief,
        };

    private static StoredSteps Write(ReadOnlySpan<RouteStep> steps)
    {
        var stored = new StoredSteps();
        foreach (var step in steps)
        {
            stored.Nodes.Add(step.Node);
            stored.Arrivals.Add(step.Arrival);
            stored.Departures.Add(step.Departure);
            stored.TurnBackBelow.Add(step.TurnBackBelow);
        }
        return stored;
    }

    private static RouteStep[] Read(StoredSteps stored) =>
        [
            .. stored.Nodes.Select(
                (node, i) => new RouteStep(node, stored.Arrivals[i], stored.Departures[i], stored.TurnBackBelow[i])
            ),
        ];
}
