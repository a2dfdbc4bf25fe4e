using System.Diagnostics;
using Replanner.Api.Demand;
using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Missions.Patrol;
using Replanner.Planning;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;
using Replanner.V1;

namespace Replanner.Api;

/// <summary>A spec that has been checked, with the mission that it describes.</summary>
/// <param name="Spec">The spec, with its planner's name filled in.</param>
/// <param name="Mission">The mission before its start.</param>
internal sealed record MissionDefinition(MissionSpec Spec, MissionKind Mission)
{
    private const double DefaultTimeLimitSeconds = 10;

    private Dictionary<string, int>? _nodes;

    /// <summary>For a spec that is known to be one.</summary>
    public PatrolMission Patrol => (PatrolMission)Mission;

    /// <summary>Null for a patrol.</summary>
    public FleetProblem? Problem => (Mission as ItineraryMission)?.Problem;

    public IEnumerable<string> Planners => Problem?.Planners ?? PatrolPlanners.All.Select(planner => planner.Name);

    /// <summary>Checks the spec, and takes it over.</summary>
    /// <exception cref="InvalidInputException">With the path of the faulty field.</exception>
    public static MissionDefinition Read(MissionSpec? spec) => Read(spec, isNew: true);

    /// <summary>For a mission that exists, which a change may have left with nowhere to go.</summary>
    public static MissionDefinition Reread(MissionSpec spec) => Read(spec, isNew: false);

    private static MissionDefinition Read(MissionSpec? spec, bool isNew)
    {
        if (spec is null)
            throw new InvalidInputException("spec", "is required");
        if (spec.Id.Length > 0)
            Fields.Id(spec.Id, "id");
        if (spec.HasTimeLimitSeconds)
            Require.Positive(spec.TimeLimitSeconds, "timeLimitSeconds");
        if (isNew)
        {
            FenceLimits.CheckPoints(spec);
            MissionDemand.Of(spec).Check(spec.KindName(), TimeLimitOf(spec));
        }

        MissionKind mission = spec switch
        {
            { Patrol: not null } => ReadPatrol(spec, isNew),
            { Search: { } search } => Itinerary(spec, isNew, () => GridReader.Read(search)),
            { Coverage: { } coverage } => Itinerary(spec, isNew, () => GridReader.Read(coverage)),
            { Recon: { } recon } => Itinerary(spec, isNew, () => ReconReader.Read(recon, isNew)),
            { Assignment: { } assignment } => Itinerary(spec, isNew, () => AssignmentReader.Read(assignment)),
            _ => throw new InvalidInputException(
                "problem",
                "is required: give one of patrol, search, coverage, recon and assignment"
            ),
        };
        spec.Planner = mission.PlannerName;
        return new MissionDefinition(spec, mission);
    }

    /// <summary>Where a node is; null if the mission does not say.</summary>
    public GeoPoint? PlaceOf(int node) =>
        Spec switch
        {
            { Patrol: { } patrol } => patrol.Nodes[node].Geo,
            { Search: { } search } => GridReader.CentreOf(node, search.Width, search.Ground),
            { Coverage: { } coverage } => GridReader.CentreOf(node, coverage.Width, coverage.Ground),
            { Recon: { } recon } => recon.Nodes[node].Geo,
            _ => node < Spec.Assignment.Bases.Count
                ? Spec.Assignment.Bases[node].Geo
                : Spec.Assignment.Sites[node - Spec.Assignment.Bases.Count].Geo,
        };

    /// <summary>The node with an id, or -1.</summary>
    public int FindNode(string id)
    {
        if (Problem is { } problem)
            return problem.FindNode(id);
        _nodes ??= Spec.Patrol.Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        return _nodes.GetValueOrDefault(id, -1);
    }

    /// <summary>The time for one search, counted from now.</summary>
    public Deadline StartDeadline(CancellationToken cancellation = default) =>
        StartDeadline(() => cancellation.IsCancellationRequested);

    public Deadline StartDeadline(Func<bool> isUnwanted) => DeadlineFrom(Stopwatch.GetTimestamp(), isUnwanted);

    /// <summary>A plan for the whole mission, made before take-off.</summary>
    public Plan PlanAhead(CancellationToken cancellation = default) =>
        PlanAhead(Stopwatch.GetTimestamp(), cancellation);

    /// <summary>A plan whose time limit counts from a moment before the mission was read.</summary>
    /// <param name="started">That moment, from <see cref="Stopwatch.GetTimestamp"/>.</param>
    /// <param name="cancellation">Ends the search early, with its best plan so far.</param>
    public Plan PlanAhead(long started, CancellationToken cancellation = default)
    {
        var deadline = DeadlineFrom(started, () => cancellation.IsCancellationRequested);
        if (Problem is not { } problem)
            return PlanWriter.Write(PatrolPlan.For(Patrol, deadline), this);
        var plan = problem.Plan(Spec.Planner, problem.AtStart(Spec.Seed), deadline);
        return ItineraryWriter.Write(problem.AllowanceFor(deadline).NotedIn(plan), this);
    }

    /// <summary>
    /// For flying with no daemon: a patrol's has every target that the stated costs allow, likely or not.
    /// </summary>
    public Plan PlanAtStatedCosts() =>
        Problem is null ? PlanWriter.Write(PatrolPlan.AtStatedCosts(Patrol, StartDeadline()), this) : PlanAhead();

    private static double TimeLimitOf(MissionSpec spec) =>
        spec.HasTimeLimitSeconds ? spec.TimeLimitSeconds : DefaultTimeLimitSeconds;

    private Deadline DeadlineFrom(long started, Func<bool> isUnwanted)
    {
        var seconds = TimeLimitOf(Spec);
        double UsedShare() => isUnwanted() ? 1 : Stopwatch.GetElapsedTime(started).TotalSeconds / seconds;
        return new Deadline(UsedShare, isBudget: Spec.HasTimeLimitSeconds)
        {
            Threads = Environment.ProcessorCount,
            Seconds = seconds,
        };
    }

    private static PatrolMission ReadPatrol(MissionSpec spec, bool isNew)
    {
        var planner = PatrolPlanners.Named(spec.Planner);
        var problem = Fields.Under("patrol", () => PatrolReader.Read(spec.Patrol));
        if (isNew && problem.Fence is not null)
            FenceLimits.CheckCorners(spec, PatrolGraph.Of(problem).Paths?.Airspace);
        return PatrolMission.Of(problem, planner, spec.Seed);
    }

    private static ItineraryMission Itinerary(MissionSpec spec, bool isNew, Func<FleetProblem> read)
    {
        var kind = spec.KindName();
        var problem = Fields.Under(kind, read);
        problem.Ground = Fields.Under(kind, () => GroundReader.Read(spec, problem));
        if (isNew)
            FenceLimits.CheckCorners(spec, problem.Ground?.Ground.Airspace);

        var planner = spec.Planner.Length == 0 ? problem.Planners[0] : spec.Planner;
        if (!problem.Planners.Contains(planner))
        {
            var choices = string.Join(", ", problem.Planners);
            throw new InvalidInputException(
                "planner",
                $"there is no planner {Fields.Quote(planner)} for {kind}; there are {choices}"
            );
        }

        return ItineraryMission.Of(problem, planner, spec.Seed);
    }
}
