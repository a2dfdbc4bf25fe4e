using System.Collections.Immutable;
using Replanner.Missions.Guard;
using Replanner.Planning;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Execution;

/// <summary>What a vehicle is doing. Journals hold these numbers.</summary>
internal enum VehiclePhase
{
    /// <summary>It waits at its start, or where it has recharged.</summary>
    OnGround = 0,

    /// <summary>It flies a hop of its route.</summary>
    InTransit = 1,

    /// <summary>It flies a leg, waits out an orbit or a node's hold, or transmits.</summary>
    Working = 2,

    /// <summary>It has reached a node, and waits there in the air.</summary>
    Holding = 3,

    /// <summary>It is stopped between two nodes until a sample says where.</summary>
    Locating = 4,

    /// <summary>It has left its route, and makes for a place to land.</summary>
    Returning = 5,

    Recharging = 6,
    Done = 7,
    Lost = 8,
}

/// <summary>All that the executive knows of one vehicle.</summary>
/// <param name="Node">The last node that it reached; -1 before a vehicle with no start has reached any.</param>
/// <param name="Energy">What it is believed to have: its latest reading, less what it has flown since.</param>
/// <param name="RiskLeft">The part of the mission's allowed chance of loss that is unspent.</param>
/// <param name="Belief">What it has shown of the error that its hops share.</param>
internal sealed record VehicleState(int Node, double Energy, double RiskLeft, Belief Belief)
{
    private static readonly Command NoCommand = new(0, CommandKind.Hold, -1, -1);

    public VehiclePhase Phase { get; init; }

    /// <summary>
    /// The mission time at which it got its current command, or was last in a position to hear it. While it hovers,
    /// the time up to which that has been charged.
    /// </summary>
    public double Since { get; init; }

    /// <summary>Its one current command.</summary>
    public Command Current { get; init; } = NoCommand;

    /// <summary>The commands that it may still complete: the current one, and the latest superseded ones.</summary>
    public ImmutableArray<Command> Unanswered { get; init; } = [];

    /// <summary>The newest command that it has completed.</summary>
    public long LastCompletedId { get; init; }

    /// <summary>
    /// The goTo that it was told to stop or not to begin, for as long as it may be anywhere along it.
    /// </summary>
    public Command? Interrupted { get; init; }

    /// <summary>The rest of its way to land, while it is on one.</summary>
    public ReturnRoute? Return { get; init; }

    /// <summary>Whether it has ever said hello.</summary>
    public bool Joined { get; init; }

    /// <summary>Whether it has been silent for too long.</summary>
    public bool IsStale { get; init; }

    /// <summary>Whether it has ever given a position, so that waiting for the next is worth it.</summary>
    public bool SendsPositions { get; init; }

    /// <summary>Whether a sample has ever given its energy.</summary>
    public bool SendsEnergies { get; init; }

    public Sampling Sampling { get; init; }

    /// <summary>How much of its goTo's path, from the end, the guard has yet to clear.</summary>
    public double UnclearedMetres { get; init; }

    /// <summary>Set if its current goTo began on the ground. Never stored.</summary>
    public Takeoff? Takeoff { get; init; }

    /// <summary>What its gauge loses at take-off beyond what is flown, as last seen. Never stored.</summary>
    public double TakeoffFall { get; init; }

    /// <summary>How far it has come along a leg. It is stored at each node and turn.</summary>
    public WorkDone? Worked { get; init; }

    /// <summary>What its clock has shown of its current goTo. Never stored.</summary>
    public TimedStretch? Timed { get; init; }

    /// <summary>Its latest position since it last completed a command or set out from a node. Never stored.</summary>
    public Fix? Fix { get; init; }

    /// <summary>The energy that was believed at its latest completion.</summary>
    public double ConfirmedEnergy { get; init; } = Energy;

    /// <summary>What it had after its latest recharge, or at the start.</summary>
    public double ChargedEnergy { get; init; } = Energy;

    /// <summary>What its samples have shown of its battery since then. Never stored.</summary>
    public Gauge Gauge { get; init; } = Gauge.At(Energy);

    /// <summary>The energy with which it began the command that it is in the middle of.</summary>
    public double DepartureEnergy { get; init; } = Energy;

    /// <summary>The mission time of its latest sample with a new energy. Never stored.</summary>
    public double EnergyAt { get; init; } = double.NegativeInfinity;

    /// <summary>The mission time at which it last said hello again. Never stored.</summary>
    public double RejoinedAt { get; init; } = double.NegativeInfinity;

    /// <summary>Whether the gain of its latest arrival is still to be taken.</summary>
    public bool MayRecharge { get; init; } = true;

    public int Hops { get; init; }

    public bool IsDone => Phase is VehiclePhase.Done or VehiclePhase.Lost;

    /// <summary>
    /// Whether it can be given a proposal. One that has not said hello has not left, whatever it was told.
    /// </summary>
    public bool IsFree =>
        Return is null && !IsDone && (!Joined || Phase is VehiclePhase.OnGround or VehiclePhase.Holding);

    /// <summary>The command that it is in the middle of, though it may be stopped for now.</summary>
    public Command? UnderWay =>
        Phase switch
        {
            VehiclePhase.Locating => Interrupted,
            VehiclePhase.OnGround or VehiclePhase.Holding or VehiclePhase.Done or VehiclePhase.Lost => null,
            _ => Current,
        };

    /// <summary>What an unseen wait was charged beyond its mean, which is not learned from. Never stored.</summary>
    public double HoverAllowance { get; init; }

    /// <summary>Whether it has been told to wait, and is not known to be on the ground.</summary>
    public bool IsHovering => Phase == VehiclePhase.Holding && Current.Kind == CommandKind.Hold;

    /// <summary>What it had at its last known point, from which a sample with only an energy may be far.</summary>
    public double EnergyAtFix => Fix?.Energy ?? DepartureEnergy;

    /// <summary>Whether it has yet to complete its current command.</summary>
    public bool IsBusy => Unanswered is [.., var last] && last.Id == Current.Id;

    public Budget Budget => new(Energy, RiskLeft, Belief) { StrideMetres = Sampling.StrideMetres };

    /// <summary>With an energy that a completion has given.</summary>
    public VehicleState Confirming(double energy) =>
        this with
        {
            Energy = energy,
            ConfirmedEnergy = energy,
            Gauge = Gauge.At(energy),
            DepartureEnergy = energy,
        };

    /// <summary>Having paid for what the guard has allowed.</summary>
    public VehicleState ClearedBy(Verdict verdict) =>
        verdict.UnclearedMetres == UnclearedMetres
            ? Spending(verdict.Spends)
            : Spending(verdict.Spends) with
            {
                UnclearedMetres = verdict.UnclearedMetres,
            };

    public VehicleState Spending(double risk) =>
        risk > 0 ? this with { RiskLeft = Math.Max(0, RiskLeft - risk) } : this;
}

/// <summary>Where a sample put a vehicle.</summary>
/// <param name="Position">The place.</param>
/// <param name="At">The mission time at which it came; minus infinity once the link has broken since.</param>
/// <param name="Energy">What the vehicle was then believed to have.</param>
internal sealed record Fix(GeoPosition Position, double At, double Energy)
{
    public bool IsGrounded { get; init; }

    /// <summary>Whether it came before the vehicle was given its present path.</summary>
    public bool PrecedesPath { get; init; }

    /// <summary>How far along its path the vehicle had come: whole pieces, and a share of the next.</summary>
    public double Progress { get; init; }
}

/// <summary>What is left of a way to land.</summary>
/// <param name="Steps">From the node that the vehicle is making for.</param>
/// <param name="IsBinding">Whether the guard chose it, so that it is flown to its end and cannot flap.</param>
internal sealed record ReturnRoute(ImmutableArray<RouteStep> Steps, bool IsBinding);
