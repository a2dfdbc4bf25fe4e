using System.Collections.Immutable;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Planning.Recon;

internal sealed record ReconNode(string Id, double Information, double TransmitSuccess);

/// <summary>Choose routes, and where to transmit, for the most expected information at the base.</summary>
/// <param name="nodes">The places.</param>
/// <param name="crossings">The chance of surviving each hop that can be flown; above 0.</param>
/// <param name="home">The base.</param>
/// <param name="vehicleIds">Who flies.</param>
internal sealed class ReconProblem(
    ImmutableArray<ReconNode> nodes,
    IReadOnlyDictionary<Hop, double> crossings,
    int home,
    ImmutableArray<string> vehicleIds
) : FleetProblem
{
    public const string GeneticPlanner = "genetic";

    // The most targets for which `auto` tries the exact method: in a first plan, and with vehicles waiting.
    public const int MaxExactTargetsAtFirst = 17;
    private const int MaxExactTargetsInRepair = 12;

    // The exact method's share of the time: where it solves the whole problem, and where it gives annealing a start.
    private const double ExactTimeShareAlone = 0.8;
    private const double ExactTimeShareInFleet = 0.2;

    /// <summary>About the most that a route has: each of its stops may lie a quarter of the network on.</summary>
    private const double StepsPerPairOfNodes = 0.25;

    /// <summary>The latest network, which keeps the ways that it has found.</summary>
    private Network? _network;

    public ImmutableArray<ReconNode> Nodes => nodes;

    public IReadOnlyDictionary<Hop, double> Crossings => crossings;

    public CrossingLists Lists => field ??= new CrossingLists(crossings, NodeCount);

    public int Base => home;

    public GeneticSettings Genetic { get; init; } = new();

    public override ImmutableArray<string> VehicleIds => vehicleIds;

    public override ImmutableArray<string> Planners => [Auto, Exact, GeneticPlanner];

    public override int NodeCount => nodes.Length;

    public override bool ReplansOnNews => vehicleIds.Length > 1;

    public override bool FliesFreely => false;

    public override IEnumerable<int> RequiredTargets =>
        Enumerable.Range(0, NodeCount).Where(node => nodes[node].Information > 0);

    public override bool Joins(int from, int to) => crossings.ContainsKey(new Hop(from, to));

    public override string NodeId(int node) => nodes[node].Id;

    public override int? StartOf(int vehicle) => home;

    /// <summary>A node counts only once its information has been transmitted.</summary>
    public override IEnumerable<int> VisitedBy(Step step) => [];

    /// <summary>The network as the mission states it, with no regard to the fence or the batteries.</summary>
    public Network NetworkWithout(ImmutableHashSet<Hop> blocked) => NetworkWithout(blocked, ClosedNodes.None);

    public Network NetworkIn(FleetSituation situation) => NetworkWithout(situation.Blocked, ClosedIn(situation));

    public override double Survival(int from, Step step) =>
        step.Transmit ? nodes[step.Node].TransmitSuccess : crossings.GetValueOrDefault(new Hop(from, step.Node));

    public override FleetPlan Plan(string planner, FleetSituation situation, Deadline deadline)
    {
        var context = new ReconContext(this, situation);
        var allowance = AllowanceFor(deadline);
        var time = allowance.BeforeWriting(vehicleIds.Length * Math.Pow(NodeCount, 2) * StepsPerPairOfNodes, deadline);
        if (planner == GeneticPlanner)
            return Breed(context, situation.Seed, allowance.Steps, time);

        var plan = SolveOrAnneal(context, planner, situation, allowance.Steps, time);

        // The bounds leave out what a vehicle may still bring on its way out from among closed nodes.
        return context.HasEscapes ? plan with { Bound = null, Quality = Quality.Feasible } : plan;
    }

    /// <summary>
    /// What the vehicle carries is sent at the base. If there is no other way, it comes back over nodes that are closed
    /// only for being too far.
    /// </summary>
    public override IEnumerable<Step>? WayHome(int vehicle, int from, FleetSituation situation)
    {
        var closed = ClosedIn(situation);
        if (closed.Contains(home))
            return null;

        var way = NetworkIn(situation).Way(from, home);
        if (way is null && !closed.IsEmpty)
            way = new Network(this, situation.Blocked, closed.ByFence).Way(from, home);
        if (way is null)
            return null;

        var steps = way.ConvertAll(node => new Step(node));
        var mayCarry = from != home || new Scout(this, situation.Tracks[vehicle]).Carried.Length > 0;
        if (mayCarry && nodes[home].TransmitSuccess > 0)
            steps.Add(new Step(home, Transmit: true));
        return steps;
    }

    public override Tally Achieved(ImmutableArray<ImmutableArray<Step>> flown)
    {
        List<int> received =
        [
            .. flown
                .SelectMany(route => UpToLastTransmission(route))
                .Select(step => step.Node)
                .Where(node => nodes[node].Information > 0)
                .Distinct(),
        ];
        return new Tally(received, RequiredTargets.Count(), received.Sum(node => nodes[node].Information));
    }

    public override Judgement Check(ImmutableArray<ImmutableArray<Step>> routes) => ReconChecker.Check(this, routes);

    private static ImmutableArray<Step> UpToLastTransmission(ImmutableArray<Step> route)
    {
        var length = route.Length;
        while (length > 0 && !route[length - 1].Transmit)
            length--;
        return route[..length];
    }

    /// <summary>
    /// The paper's algorithm begins with random walks, so if it is cut short it must beat a first answer.
    /// </summary>
    private static FleetPlan Breed(ReconContext context, ulong seed, int mostSteps, Deadline deadline)
    {
        var firstAnswer = context.Publish(context.Expand(context.EarlierTours(), mostSteps));
        var (ahead, isComplete) = new ReconGenetic(context, new SeededRandom(seed)).Run(mostSteps, deadline);
        var bred = context.Publish(ahead);
        return isComplete || bred.Objective >= firstAnswer.Objective ? bred : firstAnswer;
    }

    /// <summary>One vehicle with few targets is solved exactly. Anything else is annealed, and given a bound.</summary>
    private static FleetPlan SolveOrAnneal(
        ReconContext context,
        string planner,
        FleetSituation situation,
        int mostSteps,
        Deadline deadline
    )
    {
        var active = context.Active;
        var exactTour = TrySolveFirstVehicle(context, planner, situation.IsFirst, deadline);
        var tours = context.EarlierTours();
        if (exactTour is not null)
            tours[active[0]] = exactTour;

        if (active.Length == 0 || (exactTour is not null && active.Length == 1))
        {
            var plan = context.Publish(context.Expand(tours));
            return plan.Bounded(plan.Objective);
        }

        var bound = context.Bound();
        if (exactTour is not null)
        {
            // Several vehicles bring no more than each would alone.
            var alone = new int[]?[tours.Length];
            alone[active[0]] = exactTour;
            bound = Math.Min(bound, active.Length * context.Publish(context.Expand(alone)).Objective);
        }

        var firstAnswer = context.Publish(context.Expand(tours, mostSteps));
        if (deadline.HasPassed)
            return firstAnswer.Bounded(bound);

        // Annealing does not mind how many steps a tour has, so its tours may be the worse for being cut short.
        var improved = ReconAnnealing.Improve(context, tours, situation, deadline);
        var annealed = context.Publish(context.Expand(improved, mostSteps));
        var isWorse = annealed.Objective < firstAnswer.Objective - FleetPlan.Noise(firstAnswer.Objective);
        return (isWorse ? firstAnswer : annealed).Bounded(bound);
    }

    /// <summary>The best tour of the first active vehicle if it flew alone; null if that would take too long.</summary>
    private static int[]? TrySolveFirstVehicle(ReconContext context, string planner, bool isFirst, Deadline deadline)
    {
        var active = context.Active;
        if (active.Length == 0 || (active.Length > 1 && !isFirst))
            return null;

        var scout = context.Scouts[active[0]];
        if (scout.Targets.Length > MaxExactTargets(planner, isFirst))
            return null;

        var exact = new ReconExact(context, scout, context.Weights(active[0], context.PastChances));
        return exact.Solve(deadline.Part(active.Length == 1 ? ExactTimeShareAlone : ExactTimeShareInFleet));
    }

    private static int MaxExactTargets(string planner, bool isFirst)
    {
        if (!isFirst)
            return MaxExactTargetsInRepair;
        return planner == Exact ? ReconExact.MostTargets : MaxExactTargetsAtFirst;
    }

    private Network NetworkWithout(ImmutableHashSet<Hop> blocked, ClosedNodes closed)
    {
        if (_network is { } known && known.Closed == closed && known.Blocked.SetEquals(blocked))
            return known;

        var network = new Network(this, blocked, closed);
        _network = network;
        return network;
    }
}
