using System.Collections.Immutable;
using Replanner.Planning.Grids;

namespace Replanner.Planning.Fleet;

/// <summary>
/// A problem whose plan is made for all vehicles at once: search, coverage, recon or assignment. Nodes and vehicles go
/// by index.
/// </summary>
internal abstract class FleetProblem
{
    public const string Auto = "auto";
    public const string Exact = "exact";

    private Dictionary<string, int>? _nodes;
    private ClosedNodes? _closed;
    private ClosedAfterGivingUp? _closedAfterGivingUp;

    public abstract ImmutableArray<string> VehicleIds { get; }

    /// <summary>The names of the planners that can solve it, the default first.</summary>
    public abstract ImmutableArray<string> Planners { get; }

    public abstract int NodeCount { get; }

    /// <summary>Null if the mission has no positions. Set once, by whoever reads the mission.</summary>
    public FleetGround? Ground
    {
        get;
        set
        {
            field = value;
            _closed = null;
            _closedAfterGivingUp = null;
        }
    }

    /// <summary>The nodes that the fence and the batteries close, whatever the situation.</summary>
    public ClosedNodes Closed => _closed ??= ClosureSurvey.Run(this);

    /// <summary>
    /// Whether a route still holds after its vehicle has left it, or has passed over a step. Otherwise it is planned
    /// anew from where the vehicle is.
    /// </summary>
    public virtual bool ResumesRoutes => false;

    /// <summary>Whether a vehicle may fly straight between any two nodes to land, or only along stated edges.</summary>
    public virtual bool FliesFreely => true;

    /// <summary>The nodes where a vehicle with no station may land.</summary>
    public virtual IReadOnlySet<int> OpenEnds => ImmutableHashSet<int>.Empty;

    /// <summary>The targets that a mission must visit, or else name as left out. Grids have none such.</summary>
    public virtual IEnumerable<int> RequiredTargets => [];

    /// <summary>Whether the others plan anew each time that a vehicle has transmitted.</summary>
    public virtual bool ReplansOnNews => false;

    /// <summary>The grid whose cells are the nodes; null if they lie anywhere.</summary>
    public virtual Grid? Cells => null;

    /// <summary>The nodes that are closed in a situation, which include those that it has given up.</summary>
    public ClosedNodes ClosedIn(FleetSituation situation)
    {
        if (situation.GivenUp.IsEmpty)
            return Closed;
        if (_closedAfterGivingUp is { } known && known.GivenUp.SetEquals(situation.GivenUp))
            return known.Closed;

        var closed = Closed.With(situation.GivenUp, NodeCount);
        _closedAfterGivingUp = new ClosedAfterGivingUp(situation.GivenUp, closed);
        return closed;
    }

    /// <summary>The node with an id, or -1.</summary>
    public int FindNode(string id)
    {
        if (Cells is { } grid)
            return grid.Find(id);
        _nodes ??= Enumerable.Range(0, NodeCount).ToDictionary(NodeId);
        return _nodes.GetValueOrDefault(id, -1);
    }

    /// <summary>How long a plan may be that is due by a deadline.</summary>
    public StepAllowance AllowanceFor(Deadline deadline) => new(WorkPerStep(), deadline.Seconds);

    /// <summary>The situation before any vehicle has moved.</summary>
    public FleetSituation AtStart(ulong seed) =>
        new([.. Enumerable.Range(0, VehicleIds.Length).Select(TrackAtStart)], Blocked: [], seed);

    public abstract string NodeId(int node);

    /// <summary>The node where a vehicle starts; null if the plan chooses it.</summary>
    public abstract int? StartOf(int vehicle);

    /// <summary>Whole routes, each beginning with its track's fixed steps.</summary>
    public abstract FleetPlan Plan(string planner, FleetSituation situation, Deadline deadline);

    /// <summary>The steps from a node to an open one where the vehicle may end; null if there is no way.</summary>
    public abstract IEnumerable<Step>? WayHome(int vehicle, int from, FleetSituation situation);

    /// <summary>What these steps, once flown, have achieved.</summary>
    public abstract Tally Achieved(ImmutableArray<ImmutableArray<Step>> flown);

    /// <summary>Judges a plan from any source against the problem's rules.</summary>
    public abstract Judgement Check(ImmutableArray<ImmutableArray<Step>> routes);

    /// <summary>Whether a vehicle that has so many steps behind it could still take over from another.</summary>
    public virtual bool MayStandBy(int vehicle, int stepsDone) => false;

    /// <summary>The targets that count as visited as soon as a step has been flown.</summary>
    public virtual IEnumerable<int> VisitedBy(Step step) => [step.Node];

    /// <summary>Some of <see cref="OpenEnds"/>, among which are those nearest to a place.</summary>
    public virtual IEnumerable<int> OpenEndsAround(GeoPosition position) => OpenEnds;

    /// <summary>A step that was completed so many seconds late, with what it has still achieved.</summary>
    public virtual Step Delayed(Step step, double seconds) => step;

    /// <summary>Whether two vehicles must never be sent there at once.</summary>
    public virtual bool IsExclusive(int node) => false;

    /// <summary>Whether a vehicle may fly from one node to another, if that hop has not been found shut.</summary>
    public virtual bool Joins(int from, int to) => true;

    /// <summary>The chance that a vehicle survives a step.</summary>
    public virtual double Survival(int from, Step step) => 1;

    private double WorkPerStep()
    {
        if (Ground?.Ground.Airspace is not null)
            return StepAllowance.WorkPerFencedStep + (Cells is null ? DetourWork.PerHop(this) : 0);

        var hasBattery = Ground?.Aircraft.Any(aircraft => aircraft.HasBattery) == true;
        return hasBattery ? StepAllowance.WorkPerFlownStep : StepAllowance.WorkPerPlainStep;
    }

    private Track TrackAtStart(int vehicle) =>
        StartOf(vehicle) is { } start
            ? new Track([new Step(start)], Done: 1, Fixed: 1)
            : new Track([], Done: 0, Fixed: 0);

    private sealed record ClosedAfterGivingUp(ImmutableHashSet<int> GivenUp, ClosedNodes Closed);
}

/// <summary>What the steps flown so far have achieved.</summary>
/// <param name="Visited">The targets, in no order.</param>
/// <param name="Targets">How many there are in all.</param>
/// <param name="Reward">What they are worth.</param>
internal sealed record Tally(IReadOnlyList<int> Visited, int Targets, double Reward);

/// <summary>A checker's word on a plan: the objective that it really has, and each rule that it breaks.</summary>
internal sealed record Judgement(double Objective, IReadOnlyList<string> Violations);
