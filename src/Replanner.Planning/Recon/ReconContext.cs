using System.Collections.Immutable;
using Replanner.Planning.Fleet;

namespace Replanner.Planning.Recon;

/// <summary>
/// A recon as it stands, and its objective. Planners work on tours of <see cref="ReconStop"/>s: each stands for going
/// to a node, by the most reliable way, either to gather or to transmit. What is left at the end is sent from the best
/// place. A vehicle that is not active has a null tour.
/// </summary>
internal sealed class ReconContext
{
    // A tour that is made up to start from transmits at every so many stops.
    private const int StopsPerTransmission = 4;

    // However many vehicles share the steps of a plan, the first may have so many for each node.
    private const int LeastStepsPerNode = 4;

    private const int NotYetKnown = -1;

    private readonly (int Node, double Chance)[] _bestRelay;

    /// <summary>By vehicle: how one that is not active gets out from among closed nodes; null for any other.</summary>
    private readonly List<Step>?[] _escapes;

    public ReconContext(ReconProblem problem, FleetSituation situation)
    {
        Problem = problem;
        Network = problem.NetworkIn(situation);
        Scouts = [.. situation.Tracks.Select(track => new Scout(problem, track))];
        PastChances = [.. Scouts.Select(scout => scout.Chances)];
        Success = [.. Nodes.Select(node => Network.Closed.Contains(node) ? 0 : problem.Nodes[node].TransmitSuccess)];
        Relays = [.. Nodes.Where(node => Success[node] > 0)];
        _bestRelay = [.. Nodes.Select(_ => (NotYetKnown, 0.0))];
        Active = [.. Enumerable.Range(0, Scouts.Length).Where(CanComeHome)];
        foreach (var vehicle in Active)
            Scouts[vehicle].Targets = TargetsOf(vehicle);
        _escapes = [.. Enumerable.Range(0, Scouts.Length).Select(vehicle => EscapeOf(vehicle, situation))];
    }

    /// <summary>Whether some vehicle is given a way out from among closed nodes, in place of a tour.</summary>
    public bool HasEscapes => Array.Exists(_escapes, escape => escape is not null);

    public ReconProblem Problem { get; }

    public Network Network { get; }

    public Scout[] Scouts { get; }

    /// <summary>The vehicles that can still fly and come home.</summary>
    public int[] Active { get; }

    /// <summary>By vehicle and node: the chance that its fixed steps bring that information home.</summary>
    public double[][] PastChances { get; }

    /// <summary>By node: the chance that a transmission from there succeeds; 0 if it is closed.</summary>
    public double[] Success { get; }

    /// <summary>The nodes from which a transmission can succeed.</summary>
    public int[] Relays { get; }

    private IEnumerable<int> Nodes => Enumerable.Range(0, Problem.NodeCount);

    /// <summary>What each node's information is worth to one vehicle: it counts only if all the others fail.</summary>
    public double[] Weights(int vehicle, double[][] chances)
    {
        double[] weights = [.. Problem.Nodes.Select(node => node.Information)];
        for (var other = 0; other < chances.Length; other++)
        {
            if (other == vehicle)
                continue;
            var othersChances = chances[other];
            for (var node = 0; node < weights.Length; node++)
                weights[node] *= 1 - othersChances[node];
        }
        return weights;
    }

    /// <summary>The information expected at the base, given each vehicle's chance of bringing each node's.</summary>
    public double Expected(double[][] chances)
    {
        var expected = 0.0;
        for (var node = 0; node < Problem.NodeCount; node++)
        {
            var missed = 1.0;
            foreach (var own in chances)
                missed *= 1 - own[node];
            expected += Problem.Nodes[node].Information * (1 - missed);
        }
        return expected;
    }

    /// <summary>
    /// Where to send from, for a vehicle at a node with nothing more to gather, and the chance that this succeeds.
    /// </summary>
    public (int Node, double Chance) BestRelay(int from)
    {
        // The node is written last, so that another thread sees both or neither.
        if (Volatile.Read(ref _bestRelay[from].Node) == NotYetKnown)
        {
            var chances = Network.From(from);
            var best = Problem.Base;
            foreach (var relay in Relays)
            {
                if (chances[relay] * Success[relay] > chances[best] * Success[best])
                    best = relay;
            }
            _bestRelay[from].Chance = chances[best] * Success[best];
            Volatile.Write(ref _bestRelay[from].Node, best);
        }
        return _bestRelay[from];
    }

    /// <summary>
    /// An upper bound on the objective: as if each vehicle flew to each node first, and from there to the best place to
    /// send.
    /// </summary>
    public double Bound()
    {
        double[][] chances = [.. PastChances];
        foreach (var vehicle in Active)
            chances[vehicle] = BestChances(Scouts[vehicle]);
        return Expected(chances);
    }

    /// <summary>What is left of each earlier route, and then the other targets, the likeliest next.</summary>
    public int[]?[] EarlierTours()
    {
        var tours = new int[]?[Scouts.Length];
        foreach (var vehicle in Active)
            tours[vehicle] = EarlierTour(Scouts[vehicle]);
        return tours;
    }

    /// <summary>Tours as the steps that follow the fixed ones.</summary>
    public List<Step>[] Expand(int[]?[] tours, int mostSteps = int.MaxValue) =>
        ShareSteps(mostSteps, (vehicle, steps) => TourExpander.Expand(this, vehicle, tours[vehicle], steps));

    /// <summary>Each vehicle's steps, made in turn from its number and its share of the steps that are left.</summary>
    public List<Step>[] ShareSteps(int mostSteps, Func<int, int, List<Step>> stepsOf)
    {
        var wholeTour = LeastStepsPerNode * Problem.NodeCount;
        var left = Math.Max(mostSteps, wholeTour);
        var ahead = new List<Step>[Scouts.Length];
        for (var vehicle = 0; vehicle < ahead.Length; vehicle++)
        {
            var share = Math.Max(left / (ahead.Length - vehicle), Math.Min(left, wholeTour));
            ahead[vehicle] = stepsOf(vehicle, share);
            left = Math.Max(0, left - ahead[vehicle].Count);
        }
        return ahead;
    }

    /// <summary>The plan in which each vehicle follows its fixed steps with these.</summary>
    public FleetPlan Publish(List<Step>[] ahead)
    {
        ImmutableArray<ImmutableArray<Step>> routes =
        [
            .. Scouts.Select((scout, vehicle) => scout.Track.Past.AddRange(_escapes[vehicle] ?? ahead[vehicle])),
        ];
        double[][] chances = [.. Scouts.Zip(routes, ChancesAlong)];
        bool IsLeftOut(int node) => Problem.Nodes[node].Information > 0 && chances.All(own => own[node] == 0);
        return new FleetPlan(routes, Expected(chances))
        {
            LeftOut = [.. Nodes.Where(IsLeftOut).Select(node => (node, WhyLeftOut(node)))],
        };
    }

    private bool CanComeHome(int vehicle)
    {
        var track = Scouts[vehicle].Track;
        return !track.IsOut && Network.Way(track.Node, Problem.Base) is not null;
    }

    /// <summary>
    /// Home over nodes that are only too far, if that is possible. Otherwise a vehicle at a closed node takes the most
    /// reliable hop to an open one, and sends what it has from there.
    /// </summary>
    private List<Step>? EscapeOf(int vehicle, FleetSituation situation)
    {
        var closed = Network.Closed;
        var track = Scouts[vehicle].Track;
        if (closed.IsEmpty || track.IsOut || Active.Contains(vehicle))
            return null;
        if (Problem.WayHome(vehicle, track.Node, situation) is { } wayHome)
            return [.. wayHome];
        if (!closed.Contains(track.Node))
            return null;

        var exits = Problem
            .Crossings.Where(crossing => crossing.Key.From == track.Node)
            .Where(crossing => !closed.Contains(crossing.Key.To) && !situation.Blocked.Contains(crossing.Key))
            .ToList();
        if (exits.Count == 0)
            return null;
        var exit = exits.MaxBy(crossing => crossing.Value).Key.To;
        return Success[exit] > 0 ? [new Step(exit), new Step(exit, Transmit: true)] : [new Step(exit)];
    }

    private int[] TargetsOf(int vehicle)
    {
        var scout = Scouts[vehicle];
        var weights = Weights(vehicle, PastChances);
        var reach = Network.From(scout.Track.Node);
        return [.. Nodes.Where(node => weights[node] > 0 && reach[node] > 0 && !scout.Seen.Contains(node))];
    }

    private double[] BestChances(Scout scout)
    {
        double[] chances = [.. scout.Chances];
        foreach (var node in scout.Targets)
            chances[node] = scout.Alive * Network.From(scout.Track.Node)[node] * BestRelay(node).Chance;
        foreach (var node in scout.Carried)
            chances[node] = scout.Alive * BestRelay(scout.Track.Node).Chance;
        return chances;
    }

    private int[] EarlierTour(Scout scout)
    {
        var left = scout.Targets.ToHashSet();
        var tour = new List<int>();
        foreach (var step in scout.Track.Route[scout.Track.Fixed..])
        {
            if (Network.Closed.Contains(step.Node))
                continue;
            if (step.Transmit)
                tour.Add(ReconStop.Transmitting(step.Node));
            else if (left.Remove(step.Node))
                tour.Add(step.Node);
        }

        var at = tour.Count == 0 ? scout.Track.Node : ReconStop.NodeOf(tour[^1]);
        List<int> rest = [.. left];
        while (rest.Count > 0)
        {
            at = TakeLikeliest(rest, Network.From(at));
            tour.Add(at);
            if ((tour.Count + 1) % StopsPerTransmission == 0)
                tour.Add(ReconStop.Transmitting(BestRelay(at).Node));
        }
        return [.. tour];
    }

    private static int TakeLikeliest(List<int> nodes, double[] chances)
    {
        var best = 0;
        for (var i = 1; i < nodes.Count; i++)
        {
            if (chances[nodes[i]] > chances[nodes[best]])
                best = i;
        }

        var node = nodes[best];
        nodes.RemoveAt(best);
        return node;
    }

    private double[] ChancesAlong(Scout scout, ImmutableArray<Step> route) =>
        new Scout(Problem, scout.Track with { Route = route, Fixed = route.Length }).Chances;

    private string WhyLeftOut(int node)
    {
        var closed = Network.Closed;
        if (closed.ReasonFor(node) is { } reason)
            return reason;
        if (closed.ReasonFor(Problem.Base) is { } reasonOfBase)
            return $"the base is closed: {reasonOfBase}";
        if (Network.From(Problem.Base)[node] > 0)
            return "no vehicle has a chance of bringing it home";
        return closed.IsEmpty
            ? "no way leads there and back"
            : "no way leads there and back over the nodes that the fence and the batteries leave open";
    }
}
