using System.Collections.Immutable;
using Replanner.Planning;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Missions.Itineraries;

internal abstract record ItineraryEvent : MissionEvent
{
    /// <summary>The steps begin with the one that the vehicle last completed.</summary>
    public sealed record Routed(int Vehicle, ImmutableArray<Step> Steps, ReplanReason Reason) : ItineraryEvent;

    public sealed record Transmitted(int Vehicle, int Node, double Information) : ItineraryEvent;

    public sealed record Found(int Vehicle, int Node) : ItineraryEvent
    {
        /// <summary>In place of a vehicle.</summary>
        public const int ByOperator = -1;
    }
}

/// <summary>A new version of the problem, in which every node keeps its index.</summary>
internal sealed record ItineraryChange(FleetProblem Problem, IReadOnlyList<Hop> Opened, string? FoundAt = null)
    : MissionInput.Change;

internal sealed record ItineraryRequest(long Ticket, FleetProblem Problem, string Planner, FleetSituation Situation)
    : PlanRequest(WholeFleet, Ticket)
{
    public override bool IsFirst => Situation.IsFirst;

    public override MissionInput.Planned Solve(Deadline deadline) =>
        new ItineraryPlanned(Ticket, Problem.Plan(Planner, Situation, deadline));

    public override MissionInput.Planned Failed(string cause) => new ItineraryPlanned(Ticket, null);
}

/// <summary>With no plan if the planner failed.</summary>
internal sealed record ItineraryPlanned(long Ticket, FleetPlan? Plan)
    : MissionInput.Planned(PlanRequest.WholeFleet, Ticket);
