using System.Collections.Immutable;
using Replanner.Missions.Execution;
using Replanner.Missions.Guard;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions;

/// <summary>
/// A kind of mission: which places, in what order, and when to replan. It is told what happened and proposes what to
/// do; it cannot command. Each rule returns the kind's next state.
/// </summary>
internal abstract record MissionKind(ulong Seed)
{
    public abstract string PlannerName { get; }

    public abstract IEnumerable<string> VehicleIds { get; }

    public abstract Score Score { get; }

    public abstract IEnumerable<int> Visited { get; }

    /// <summary>Whether nothing more is sought, so that any landing site will do.</summary>
    public abstract bool HasEnded { get; }

    /// <summary>Empty for a vehicle that is at no node yet.</summary>
    public string NodeId(int node) =>
        node switch
        {
            Command.EmergencyLanding => Command.EmergencyLandingId,
            < 0 => "",
            _ => IdOf(node),
        };

    public abstract VehicleState VehicleAtStart(int vehicle);

    /// <summary>The guard over the vehicle's travel model, as the mission now stands.</summary>
    public abstract SafetyGuard GuardOf(int vehicle);

    /// <summary>The targets not visited at the end; with no outcome, those that as things stand will not be.</summary>
    public abstract ImmutableArray<LeftOut> ListLeftOut(Outcome outcome);

    public abstract MissionKind Start(ITurn turn);

    /// <summary>
    /// A vehicle is free for a proposal. A kind that moves its vehicles together waits until it settles.
    /// </summary>
    public virtual MissionKind Next(ITurn turn, int vehicle) => this;

    /// <summary>A vehicle has said hello for the first time.</summary>
    public virtual MissionKind Joined(ITurn turn, int vehicle) => this;

    /// <summary>Must announce the arrival, as only the kind knows whether it visited a target.</summary>
    public abstract MissionKind Arrived(ITurn turn, Arrival arrival);

    /// <summary>A hop has been found shut.</summary>
    public abstract MissionKind Blocked(ITurn turn, int vehicle, Hop hop);

    public virtual MissionKind Recharged(ITurn turn, int vehicle) => this;

    public virtual MissionKind Transmitted(ITurn turn, int vehicle, int node, Timing timing) => this;

    /// <summary>
    /// The guard has refused a proposed hop. Unless the kind proposes something else, the vehicle makes for a landing
    /// site; if it is at one, the kind must not ask for the same again.
    /// </summary>
    public abstract MissionKind Refused(ITurn turn, int vehicle, int node, bool isAtSite);

    /// <summary>The vehicle has been taken off its route; in mid-hop by the guard, if a node is given.</summary>
    public abstract MissionKind Diverted(ITurn turn, int vehicle, int? refusedNode);

    /// <summary>
    /// Where a vehicle might go on to when the end of its hop can no longer be reached, the best first.
    /// </summary>
    public abstract IEnumerable<int> Onward(IReadOnlyList<VehicleState> vehicles, int vehicle);

    /// <summary>The vehicle has been given a new path, to the same node or to one of those. Must announce it.</summary>
    public abstract MissionKind Redirected(ITurn turn, int vehicle, FlightPath path, ReplanReason reason);

    /// <summary>Whether a node is a target whose work has been done.</summary>
    public virtual bool IsDoneWith(int node) => false;

    /// <summary>The vehicle is about to be sent elsewhere from the middle of a leg.</summary>
    public virtual MissionKind BrokeOff(int vehicle, LegBreak place) => this;

    /// <summary>A pilot has handed the vehicle back where its hop began, with another energy than it had.</summary>
    public virtual MissionKind HandedBack(int vehicle, Deviation energy) => this;

    /// <summary>The least energy that the vehicle's route expects from here on; 0 if it does not say.</summary>
    public virtual double LowestEnergyAhead(int vehicle) => 0;

    public abstract MissionKind Follow(ITurn turn, MissionInput.Planned plan);

    public virtual MissionKind Cancel(ITurn turn) => this;

    public abstract MissionKind Change(ITurn turn, MissionInput.Change change);

    /// <summary>Null if it changes nothing.</summary>
    public virtual MissionKind? Find(ITurn turn, MissionInput.Found report) =>
        throw new InvalidInputException("nodeId", "only a search can find something");

    /// <summary>
    /// Called at the end of every step that changed something, and again for as long as its proposals have an effect:
    /// what one vehicle did may bear on the others.
    /// </summary>
    public abstract MissionKind Settle(ITurn turn);

    public abstract IEnumerable<PlanRequest> PendingRequests(IReadOnlyList<VehicleState> vehicles, double now);

    /// <summary>The search that a vehicle waits for after <see cref="Proposal.AwaitPlan"/>.</summary>
    public virtual PlanRequest? PlanRequestOf(IReadOnlyList<VehicleState> vehicles, int vehicle) => null;

    /// <summary>Whether the situation that a search started from still stands.</summary>
    public abstract bool Awaits(IReadOnlyList<VehicleState> vehicles, int vehicle, long ticket);

    protected abstract string IdOf(int node);
}

/// <summary>How a completion stands to what the vehicle has been told and has reported since.</summary>
internal enum Timing
{
    /// <summary>It completes the current command.</summary>
    Current,

    /// <summary>The command had been replaced, but this is the vehicle's newest word.</summary>
    Superseded,

    /// <summary>
    /// The vehicle has completed a newer command, or has finished: this says only what it did earlier.
    /// </summary>
    Late,
}

/// <summary>A vehicle has reached the node of a command.</summary>
/// <param name="Vehicle">Which.</param>
/// <param name="Command">The goTo.</param>
/// <param name="Energy">The energy that is believed.</param>
/// <param name="Timing">Whether that was still the current command.</param>
internal sealed record Arrival(int Vehicle, Command Command, double Energy, Timing Timing)
{
    public int Node => Command.Node;

    /// <summary>On a way to land, the energy that was expected.</summary>
    public double? Expected { get; init; }

    /// <summary>How long the hop took.</summary>
    public double Seconds { get; init; }
}
