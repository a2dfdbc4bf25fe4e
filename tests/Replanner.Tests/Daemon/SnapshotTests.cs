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
        for (var seed = 1; seed <= 3; seed++)
        {
            var spec = Patrols.Orchard();
            (
                spec.Planner,
                spec.Patrol.Safety.MaxLossProbability,
                spec.Patrol.Vehicles[0].Capacity,
                spec.Patrol.Vehicles[0].Energy
            ) = (planner, 0.02, capacity, capacity);
            var definition = MissionDefinition.Read(spec);
            var battery = new SimulatedBattery(definition.Patrol.Vehicles[0].Graph, new SeededWorld((ulong)seed));
            var (kept, stored, input) = (
                MissionState.Of(definition.Patrol),
                (MissionRecord?)null,
                (MissionInput)new MissionInput.Start()
            );
            var reloaded = new MissionRecord(definition, new StoredHistory(), kept, new V1.MissionSummary());
            for (var step = 0; kept.Outcome == Outcome.None && step < 400; step++)
            {
                var (expected, actual) = (MissionLoop.Step(kept, input), MissionLoop.Step(reloaded.State, input));
                Assert.Equal(EventWriter.Write(expected), EventWriter.Write(actual));
                await journal.CommitAsync(
                    (reloaded with { State = actual.State, Summary = StatusWriter.Summarise("m", actual.State) }).Since(
                        stored,
                        seed,
                        []
                    )
                );
                (kept, stored) = (expected.State, reloaded = MissionRecord.Load(journal.Reader, seed));
                Assert.Equal(StatusWriter.Write(kept), StatusWriter.Write(reloaded.State));
                Assert.Equal(Scalars(kept), Scalars(reloaded.State));
                input = Next(kept.Vehicles[0].Current, expected, reloaded.State, battery, blocks: step == 9);
            }
        }
    }

    private static Patroller Scalars(MissionState state) =>
        ((PatrolMission)state.Kind).Vehicles[0] with
        {
            Guard = null!,
            Belief = null!,
            Route = null,
            Interrupted = null,
        };

    private static MissionInput Next(
        Command command,
        Turn turn,
        MissionState reloaded,
        SimulatedBattery battery,
        bool blocks
    )
    {
        if (turn.PlanRequests is [var request])
        {
            var (plan, resumed) = (
                (PatrolPlanned)request.Solve(Deadline.None),
                MissionLoop.Step(reloaded, new MissionInput.Resume()).PlanRequests[0]
            );
            Assert.Equal(
                plan.Route?.Steps.ToArray(),
                ((PatrolPlanned)resumed.Solve(Deadline.None)).Route?.Steps.ToArray()
            );
            return plan;
        }
        return blocks && command.Kind == CommandKind.GoTo ? new MissionInput.Blocked(0, command.Id)
            : command.NeedsCompletion
                ? new PatrolPilot(0, ((PatrolMission)reloaded.Kind).Vehicles[0].Graph, battery).CarryOut(
                    command,
                    null,
                    0
                )
            : new MissionInput.Cancel();
    }
}
