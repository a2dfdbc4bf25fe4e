using System.Diagnostics.CodeAnalysis;
using Replanner.Api;
using Replanner.Missions;
using Replanner.Missions.Patrol;
using Replanner.Missions.Telemetry;
using Replanner.Planning;
using Replanner.Tests.Support;

namespace Replanner.Tests.Missions;

/// <summary>A vehicle hovers at its first target until its plan comes, at worst on 0.11 Wh a second.</summary>
public class HoveringTests
{
    private const double ArrivedAt = 100;

    private MissionState _state;
    private PlanRequest? _request;

    public HoveringTests() => TakeOff(sharedUncertainty: 0);

    private Command Current => _state.Vehicles[0].Current;

    [Theory]
    [InlineData(0.5, 46)]
    [InlineData(10, 44.9)]
    public void The_wait_for_a_plan_is_taken_off_the_energy_unless_it_is_short(double seconds, double energy)
    {
        Arrive(energy: 46);

        DeliverPlan(at: ArrivedAt + seconds);

        Assert.Equal("t2", _state.Kind.NodeId(Current.Node));
        Assert.Equal(energy, _state.Vehicles[0].Energy, tolerance: 1e-9);
    }

    [Fact]
    public void A_hop_that_the_wait_has_made_too_dear_is_refused()
    {
        Arrive(energy: 46);

        DeliverPlan(at: ArrivedAt + 60);

        Assert.Equal("home", _state.Kind.NodeId(Current.Node));
    }

    [Fact]
    public void What_a_sample_has_shown_is_not_charged_again()
    {
        Arrive(energy: 46);
        Apply(new MissionInput.Sampled(0, new Reading(45.5, Position: null)) { Now = ArrivedAt + 60 });

        DeliverPlan(at: ArrivedAt + 60.5);

        Assert.Equal(45.5, _state.Vehicles[0].Energy);
    }

    [Fact]
    public void Changes_in_quick_succession_do_not_hide_the_wait()
    {
        Arrive(energy: 46);
        var problem = ((PatrolMission)_state.Kind).Problem;
        for (var change = 1; change <= 20; change++)
            Apply(new PatrolChange(problem, Opened: []) { Now = ArrivedAt + 0.5 * change });

        DeliverPlan(at: ArrivedAt + 10);

        Assert.Equal(44.9, _state.Vehicles[0].Energy, tolerance: 1e-9);
    }

    [Fact]
    public void The_caution_in_that_charge_does_not_make_the_next_hop_look_cheap()
    {
        double FactorAfterWaiting(double seconds)
        {
            TakeOff(sharedUncertainty: 0.02);
            Arrive(energy: 90);
            DeliverPlan(at: ArrivedAt + seconds);
            Apply(new MissionInput.Arrived(0, Current.Id, "t2", 80 - 0.1 * seconds) { Now = 1000 });
            return _state.Vehicles[0].Belief.Estimate().Mean.Factor;
        }

        Assert.Equal(FactorAfterWaiting(0), FactorAfterWaiting(200), tolerance: 1e-9);
    }

    [MemberNotNull(nameof(_state))]
    private void TakeOff(double sharedUncertainty)
    {
        var spec = new Field().Mission((1000, 0), (2000, 0));
        spec.Patrol.Vehicles[0].EnergyModel.SharedUncertainty = sharedUncertainty;
        spec.Planner = "max-budget";
        spec.Patrol.Nodes[0].Recharge = null;
        _state = MissionState.Of(MissionDefinition.Read(spec).Mission);
        Apply(new MissionInput.Start());
        Apply(new MissionInput.Hello(0));
        DeliverPlan(at: 0);
    }

    private void Arrive(double energy)
    {
        Apply(new MissionInput.Arrived(0, Current.Id, "t1", energy) { Now = ArrivedAt });
        Assert.Equal(CommandKind.Hold, Current.Kind);
    }

    private void DeliverPlan(double at) => Apply(_request!.Solve(Deadline.None) with { Now = at });

    private void Apply(MissionInput input)
    {
        var turn = MissionLoop.Step(_state, input);
        _state = turn.State;
        _request = turn.PlanRequests.Count > 0 ? turn.PlanRequests[^1] : _request;
    }
}
