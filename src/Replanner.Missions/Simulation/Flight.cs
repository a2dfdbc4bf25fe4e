using Replanner.Missions.Execution;
using Replanner.Missions.Itineraries;
using Replanner.Missions.Patrol;
using Replanner.Missions.Telemetry;
using Replanner.Planning;

namespace Replanner.Missions.Simulation;

/// <summary>
/// A whole mission flown through the daemon's own conditioning and step function, with no daemon. Planning takes no
/// time, and reports come in the order of theirs.
/// </summary>
internal sealed class Flight
{
    private readonly IPilot[] _pilots;
    private readonly Func<PlanRequest, MissionInput.Planned> _solve;
    private readonly Queue<PlanRequest> _requests = [];
    private readonly MissionInput?[] _reports;
    private readonly SampleFilter[] _filters;
    private int _greeted;

    private Flight(IPilot[] pilots, Func<PlanRequest, MissionInput.Planned>? solve)
    {
        _pilots = pilots;
        _solve = solve ?? (request => request.Solve(Deadline.None));
        _reports = new MissionInput?[pilots.Length];
        _filters = [.. Enumerable.Repeat(SampleFilter.Empty, pilots.Length)];
    }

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
        var flight = new Flight(pilots, solve);
        var turn = MissionLoop.Step(MissionState.Of(mission), new MissionInput.Start());
        yield return turn;
        while (turn.State.Outcome == Outcome.None)
        {
            turn = MissionLoop.Step(turn.State, flight.NextInput(turn));
            yield return turn;
        }
    }

    private MissionInput NextInput(Turn turn)
    {
        var state = turn.State;
        foreach (var asked in turn.PlanRequests)
            _requests.Enqueue(asked);
        while (_requests.TryDequeue(out var request))
        {
            if (state.Awaits(request))
                return _solve(request) with { Now = turn.Now };
        }
        if (_greeted < _pilots.Length)
        {
            var hello = new MissionInput.Hello(_greeted, _pilots[_greeted].SampleGapSeconds);
            _greeted++;
            return hello;
        }

        var report = TakeEarliestReport(state, turn.Now);
        if (report is not MissionInput.Sampled sample)
            return report;
        if (Conditioned(sample, state) is { } reading)
            return sample with { Reading = reading };
        return new MissionInput.Tick(sample.Vehicle) { Now = sample.Now };
    }

    private MissionInput TakeEarliestReport(MissionState state, double now)
    {
        var first = -1;
        for (var vehicle = 0; vehicle < _pilots.Length; vehicle++)
        {
            _reports[vehicle] ??= ReportOf(vehicle, state, now);
            if (_reports[vehicle] is { } report && (first < 0 || report.Now < _reports[first]!.Now))
                first = vehicle;
        }
        if (first < 0)
            throw new InvalidOperationException("Every vehicle is waiting, and nothing is being planned.");

        var earliest = _reports[first]!;
        _reports[first] = null;
        return earliest;
    }

    private MissionInput? ReportOf(int index, MissionState state, double now)
    {
        var vehicle = state.Vehicles[index];
        if (vehicle.Phase == VehiclePhase.Locating)
            return new MissionInput.Sampled(index, _pilots[index].Sample()) { Now = now };
        if (!vehicle.IsBusy)
            return null;
        var orbit = (state.Kind as ItineraryMission)?.OrbitUnderWay(index, vehicle);
        return _pilots[index].CarryOut(vehicle.Current, orbit?.Leave, now);
    }

    private Reading? Conditioned(MissionInput.Sampled sample, MissionState state)
    {
        var index = sample.Vehicle;
        _filters[index] = _filters[index].Next(sample.Reading, state, index);
        return _filters[index].Accepted;
    }
}
