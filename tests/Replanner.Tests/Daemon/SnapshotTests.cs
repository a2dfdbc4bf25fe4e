using Replanner.Api;
using Replanner.Daemon.Storage;
using Replanner.Missions;
using Replanner.Missions.Patrol;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Tests.Support;

namespace Replanner.Tests.Daemon;

public class SnapshotTests
{
    private const int MostSteps = 400;
    private const int BlockedStep = 9;

    /// <summary>Any state that the journal forgot would sooner or later change a decision.</summary>
    [Theory]
    [InlineData("lookahead", 800)]
    [InlineData("lookahead", 640)]
    [InlineData("max-budget", 640)]
    [InlineData("min-risk", 700)]
    [InlineData("min-hops", 700)]
    public async Task A_mission_that_is_reloaded_after_every_step_decides_as_one_that_is_not(
        string planner,
        double capacity
    )
    {
        using var folder = new TemporaryFolder();
        using var journal = Journal.Open(folder.Path);
        var spec = Patrols.Orchard();
        spec.Planner = planner;
        spec.Patrol.Safety.MaxLossProbability = 0.02;
        spec.Patrol.Vehicles[0].Capacity = capacity;
        spec.Patrol.Vehicles[0].Energy = capacity;
        for (var seed = 1; seed <= 3; seed++)
            await FlyBothAsync(MissionDefinition.Read(spec), journal, seed);
    }

    private static async Task FlyBothAsync(MissionDefinition definition, Journal journal, int seed)
    {
        var pilot = Pilots.For(definition.Mission, new SeededWorld((ulong)seed))[0];
        var kept = MissionState.Of(definition.Patrol);
        var reloaded = new MissionRecord(definition, new StoredHistory(), kept, new V1.MissionSummary());
        MissionRecord? stored = null;
        MissionInput input = new MissionInput.Start();
        for (var step = 0; kept.Outcome == Outcome.None && step < MostSteps; step++)
        {
            var expected = MissionLoop.Step(kept, input);
            var actual = MissionLoop.Step(reloaded.State, input);
            Assert.Equal(EventWriter.Write(expected), EventWriter.Write(actual));

            var entry = reloaded.After(actual, StatusWriter.Summarise("m", actual.State)).Since(stored, seed, []);
            await journal.CommitAsync(entry);
            kept = expected.State;
            reloaded = MissionRecord.Load(journal.Reader, seed);
            stored = reloaded;
            Assert.Equal(StatusWriter.Write(kept), StatusWriter.Write(reloaded.State));
            Assert.Equal(Scalars(kept), Scalars(reloaded.State));

            input = expected.PlanRequests is [var request]
                ? SolveBoth(request, reloaded.State)
                : Report(kept.Vehicles[0].Current, pilot, isBlocked: step == BlockedStep);
        }
    }

    /// <summary>All of a vehicle's state that can be compared by value.</summary>
    private static object Scalars(MissionState state)
    {
        var patroller = ((PatrolMission)state.Kind).Vehicles[0] with { Map = null!, Route = null };
        var vehicle = state.Vehicles[0] with
        {
            Belief = null!,
            Current = null!,
            Unanswered = [],
            Return = null,
            Takeoff = null,
            Timed = null,
        };
        return (patroller, vehicle);
    }

    private static PatrolPlanned SolveBoth(PlanRequest request, MissionState reloaded)
    {
        var plan = (PatrolPlanned)request.Solve(Deadline.None);
        var resumed = MissionLoop.Step(reloaded, new MissionInput.Resume()).PlanRequests[0];
        Assert.Equal(plan.Route?.Steps.ToArray(), ((PatrolPlanned)resumed.Solve(Deadline.None)).Route?.Steps.ToArray());
        return plan;
    }

    private static MissionInput Report(Command command, IPilot pilot, bool isBlocked)
    {
        if (isBlocked && command.Kind == CommandKind.GoTo)
            return new MissionInput.Blocked(0, command.Id);
        return command.NeedsCompletion ? pilot.CarryOut(command, until: null, now: 0) : new MissionInput.Cancel();
    }
}
