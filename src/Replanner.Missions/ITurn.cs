using Replanner.Missions.Execution;

namespace Replanner.Missions;

/// <summary>What a kind of mission may see of a step, and do in it. Commanding a vehicle is not among it.</summary>
internal interface ITurn
{
    /// <summary>Seconds from the mission's start, on a clock that never steps back.</summary>
    double Now { get; }

    bool IsCancelled { get; }

    IReadOnlyList<VehicleState> Vehicles { get; }

    void Emit(MissionEvent happened);

    /// <summary>Names a search that is for no one vehicle.</summary>
    long NextTicket();

    void Request(PlanRequest request);

    /// <summary>For a vehicle that is free. The executive takes it up once the kind's rule has returned.</summary>
    void Propose(int vehicle, Proposal proposal);

    /// <summary>There is work again for a vehicle that is going to land for lack of it.</summary>
    void Recall(int vehicle);

    /// <summary>Takes back a hop that is not due to begin yet, unless the vehicle is known to have left.</summary>
    void Withdraw(int vehicle);
}

/// <summary>What a kind of mission would like a vehicle to do next.</summary>
internal abstract record Proposal
{
    /// <summary>Fly to a node, and stay in the air there for a while.</summary>
    public sealed record Fly(int Node, double LoiterSeconds = 0) : Proposal;

    public sealed record Recharge : Proposal;

    public sealed record Transmit : Proposal;

    /// <summary>Wait where it is for a moment.</summary>
    public sealed record Hold : Proposal;

    /// <summary>Wait for a plan of its own. The id of the new hold is the search's ticket.</summary>
    public sealed record AwaitPlan : Proposal;

    /// <summary>Wait at a landing site, for as long as it takes.</summary>
    public sealed record StandBy : Proposal;

    /// <summary>Finish at a landing site. A vehicle that has to fly to one is asked again there.</summary>
    public sealed record End(Outcome Outcome, bool PrefersDepot = false) : Proposal;
}
