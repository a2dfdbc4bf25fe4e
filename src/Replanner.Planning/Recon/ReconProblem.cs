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
    // The most targets for which `auto` tries the exact method: in a first plan, and with vehicles waiting.
    private const int MostExactFirst = 17,
        MostExactLater = 12;

    private Network? _network;

    public ImmutableArray<ReconNode> Nodes => nodes;

    public IReadOnlyDictionary<Hop, double> Crossings => crossings;

    public int Base => home;

    public GeneticSettings Genetic { get; init; } = new();

    public override ImmutableArray<string> VehicleIds => vehicleIds;

    public override ImmutableArray<string> Planners => [Auto, Exact, "genetic"];

    public override int NodeCount => nodes.Length;

    public override bool ReplansOnNews => vehicleIds.Length > 1;

    public override bool FliesFreely => false;

    public override IEnumerable<int> RequiredTargets =>
        Enumerable.Range(0, NodeCount).Where(node => nodes[node].Information > 0);

    public override bool Joins(int from, int to) => crossings.ContainsKey(new Hop(from, to));

    public override string NodeId(int node) => nodes[node].Id;

    public override int? StartOf(int vehicle) => home;

    public Network NetworkWithout(ImmutableHashSet<Hop> blocked) =>
        _network is { } known && known.Blocked.SetEquals(blocked) ? known : _network = new Network(this, blocked);

    public override double Survival(int from, Step step) =>
        step.Transmit ? nodes[step.Node].TransmitSuccess : crossings.GetValueOrDefault(new Hop(from, step.Node));

    public override FleetPlan Plan(string planner, FleetSituation situation, Deadline deadline)
    {
        var scouting = new ReconContext(this, situation);
        if (planner == "genetic")
            return scouting.Publish(new ReconGenetic(scouting, new SeededRandom(situation.Seed)).Run(deadline));

        var (most, active) = (
            !situation.IsFirst ? MostExactLater
            : planner == Exact ? ReconExact.MostTargets
            : MostExactFirst,
            scouting.Active
        );
        var alone =
            active is [var first, ..]
            && scouting.Scouts[first].Targets.Length <= most
            && (active.Length == 1 || situation.IsFirst)
                ? new ReconExact(scouting, scouting.Scouts[first], scouting.Weights(first, scouting.PastChances)).Solve(
                    deadline.Part(active.Length == 1 ? 0.8 : 0.2)
                )
                : null;
        var known = scouting.EarlierTours();
        if (alone is not null)
            known[active[0]] = alone;
        var plan = scouting.Publish(scouting.Expand(known));
        if (active.Length == 0 || (alone is not null && active.Length == 1))
            return plan.Bounded(plan.Objective);

        // Several vehicles bring no more than each would alone.
        var bound = Math.Min(
            scouting.Bound(),
            alone is null
                ? double.PositiveInfinity
                : active.Length
                    * scouting
                        .Publish(scouting.Expand([.. known.Select((tour, i) => i == active[0] ? tour : null)]))
                        .Objective
        );
        return scouting
            .Publish(scouting.Expand(ReconAnnealing.Improve(scouting, known, situation, deadline)))
            .Bounded(bound);
    }

    /// <summary>What it carries is sent at the base.</summary>
    public override IEnumerable<Step>? WayHome(int vehicle, int from, FleetSituation situation) =>
        NetworkWithout(situation.Blocked)
            .Way(from, home)
            ?.Select(node => new Step(node))
            .Concat(
                nodes[home].TransmitSuccess > 0
                && (from != home || new Scout(this, situation.Tracks[vehicle]).Carried.Length > 0)
                    ? [new Step(home, Transmit: true)]
                    : []
            );

    public override Tally Achieved(ImmutableArray<ImmutableArray<Step>> flown)
    {
        List<int> received =
        [
            .. flown
                .SelectMany(route => route.Reverse().SkipWhile(step => !step.Transmit).Reverse())
                .Select(step => step.Node)
                .Where(node => nodes[node].Information > 0)
                .Distinct(),
        ];
        return new Tally(
            received,
            nodes.Count(node => node.Information > 0),
            received.Sum(node => nodes[node].Information)
        );
    }

    public override Judgement Check(ImmutableArray<ImmutableArray<Step>> routes) => ReconChecker.Check(this, routes);
}
