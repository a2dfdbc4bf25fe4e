using Replanner.Missions.Itineraries;
using Replanner.Missions.Patrol;
using Replanner.Planning;

namespace Replanner.Missions.Simulation;

/// <summary>A whole mission flown through the daemon's own step function, with no daemon. Planning takes no time, and reports come in the order of theirs.</summary>
internal static class Flight
{
    /// <summary>For a patrol's one vehicle.</summary>
    public static IEnumerable<Turn> Turns(
        PatrolMission mission,
        SimulatedBattery battery,
        Func<PlanRequest, MissionInput.Planned>? solve = null
    ) => Turns(mission, [new PatrolPilot(0, mission.Vehicles[0].Graph, battery)], solve);

    /// <summary>Each step of the mission, up to the one that ends it.</summary>
    /// <param name="mission">A mission that has not started.</param>
    /// <param name="pilots">The vehicles that fly it.</param>
    /// <param name="solve">Runs a search, with whatever deadline the caller wants.</param>
    public static IEnumerable<Turn> Turns(
        MissionKind mission,
        IPilot[] pilots,
        Func<PlanRequest, MissionInput.Planned>? solve = null
    )
    {
        var (requests, reports, greeted) = (new Queue<PlanRequest>(), new MissionInput?[pilots.Length], 0);
        for (
            var turn = MissionLoop.Step(MissionState.Of(mission), new MissionInput.Start());
            ;
            turn = MissionLoop.Step(turn.State, Next(turn))
        )
        {
            yield return turn;
            if (turn.State.Outcome != Outcome.None)
                yield break;
        }

        MissionInput Next(Turn turn)
        {
            var state = turn.State;
            foreach (var asked in turn.PlanRequests)
                requests.Enqueue(asked);
            while (requests.TryDequeue(out var request))
            {
                if (state.Kind.Awaits(state, request.Vehicle, request.Ticket))
                    return (solve?.Invoke(request) ?? request.Solve(Deadline.None)) with { Now = turn.Now };
            }
            if (greeted < pilots.Length)
                return new MissionInput.Hello(greeted++);

            var first = -1;
            for (var vehicle = 0; vehicle < pilots.Length; vehicle++)
            {
                if (reports[vehicle] is null && state.Vehicles[vehicle].IsBusy)
                {
                    var until =
                        state.Kind is ItineraryMission plan && plan.Vehicles[vehicle] is var follower
                            ? follower.Route[follower.Done].Orbit?.Leave
                            : null;
                    reports[vehicle] = pilots[vehicle].CarryOut(state.Vehicles[vehicle].Current, until, turn.Now);
                }
                first =
                    reports[vehicle] is { } report && (first < 0 || report.Now < reports[first]!.Now) ? vehicle : first;
            }
            return first >= 0
                ? Interlocked.Exchange(ref reports[first], null)!
                : throw new InvalidOperationException("Every vehicle is waiting, and nothing is being planned.");
        }
    }
}
