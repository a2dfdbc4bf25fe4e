using System.Collections.Immutable;
using Replanner.Planning.Fleet;

namespace Replanner.Planning.Recon;

/// <summary>A vehicle at the end of its fixed steps. Those that it has completed were survived, and one under way may not be.</summary>
internal sealed class Scout
{
    public Scout(ReconProblem problem, Track track)
    {
        var (seen, carried) = (new HashSet<int>(), new List<int>());
        (Track, Chances) = (track, new double[problem.NodeCount]);
        foreach (var (i, step) in track.Past.Index())
        {
            Alive *= i < track.Done ? 1 : problem.Survival(track.Route[i - 1].Node, step);
            if (seen.Add(step.Node) && problem.Nodes[step.Node].Information > 0)
                carried.Add(step.Node);
            if (step.Transmit)
            {
                carried.ForEach(node => Chances[node] = Alive);
                carried.Clear();
            }
        }
        (Seen, Carried) = (seen, [.. carried]);
    }

    public Track Track { get; }

    public double Alive { get; } = 1;

    /// <summary>For each node, the chance that these steps bring its information home.</summary>
    public double[] Chances { get; }

    public IReadOnlySet<int> Seen { get; }

    public int[] Carried { get; }

    /// <summary>The nodes that it could still usefully gather.</summary>
    public int[] Targets { get; set; } = [];
}

/// <summary>
/// A recon as it stands, and its scorer. Planners work on tours: a node stands for going there to gather, and its complement for going
/// there to transmit, each by the most reliable way. What is left at the end is sent from the best place.
/// </summary>
internal sealed class ReconContext
{
    private const double Negligible = 1e-15;

    private readonly (int Node, double Chance)[] _bestRelay;

    public ReconContext(ReconProblem problem, FleetSituation situation)
    {
        (Problem, Network) = (problem, problem.NetworkWithout(situation.Blocked));
        Scouts = [.. situation.Tracks.Select(track => new Scout(problem, track))];
        (PastChances, Success) = (
            [.. Scouts.Select(scout => scout.Chances)],
            [.. problem.Nodes.Select(node => node.TransmitSuccess)]
        );
        (Relays, _bestRelay) = (
            [.. Enumerable.Range(0, Success.Length).Where(node => Success[node] > 0)],
            [.. Success.Select(_ => (-1, 0.0))]
        );
        Active =
        [
            .. Enumerable
                .Range(0, Scouts.Length)
                .Where(i => !Scouts[i].Track.IsOut && Network.Way(Scouts[i].Track.Node, problem.Base) is not null),
        ];
        foreach (var (scout, weights) in Active.Select(i => (Scouts[i], Weights(i, PastChances))))
        {
            scout.Targets =
            [
                .. Enumerable
                    .Range(0, weights.Length)
                    .Where(node =>
                        weights[node] > 0 && !scout.Seen.Contains(node) && Network.From(scout.Track.Node)[node] > 0
                    ),
            ];
        }
    }

    public ReconProblem Problem { get; }

    public Network Network { get; }

    public Scout[] Scouts { get; }

    /// <summary>The vehicles that can still fly and come home.</summary>
    public int[] Active { get; }

    public double[][] PastChances { get; }

    public double[] Success { get; }

    /// <summary>The nodes from which a transmission can succeed.</summary>
    public int[] Relays { get; }

    /// <summary>What each node's information is worth to one vehicle: it counts only if all the others fail.</summary>
    public double[] Weights(int vehicle, double[][] chances)
    {
        double[] weights = [.. Problem.Nodes.Select(node => node.Information)];
        foreach (var other in chances.Where((_, i) => i != vehicle))
        {
            for (var node = 0; node < weights.Length; node++)
                weights[node] *= 1 - other[node];
        }
        return weights;
    }

    public double Expected(double[][] chances) =>
        Problem
            .Nodes.Select(
                (node, i) => node.Information * (1 - chances.Aggregate(1.0, (missed, own) => missed * (1 - own[i])))
            )
            .Sum();

    /// <summary>Where to send from, for a vehicle at a node with nothing more to gather, and the chance that this succeeds.</summary>
    public (int Node, double Chance) BestRelay(int from)
    {
        // The node is written last, so that another thread sees both or neither.
        if (Volatile.Read(ref _bestRelay[from].Node) < 0)
        {
            var (chances, best) = (Network.From(from), Problem.Base);
            foreach (var relay in Relays)
                best = chances[relay] * Success[relay] > chances[best] * Success[best] ? relay : best;
            _bestRelay[from].Chance = chances[best] * Success[best];
            Volatile.Write(ref _bestRelay[from].Node, best);
        }
        return _bestRelay[from];
    }

    /// <summary>As if each vehicle flew to each node first, and from there to the best place to send.</summary>
    public double Bound() =>
        Expected([
            .. Scouts.Select(
                (scout, i) =>
                    scout
                        .Chances.Select(
                            (chance, node) =>
                                !Active.Contains(i) ? chance
                                : scout.Carried.Contains(node) ? scout.Alive * BestRelay(scout.Track.Node).Chance
                                : scout.Targets.Contains(node)
                                    ? scout.Alive * Network.From(scout.Track.Node)[node] * BestRelay(node).Chance
                                : chance
                        )
                        .ToArray()
            ),
        ]);

    /// <summary>What is left of each earlier route, and then the other targets, the likeliest next. Null for a vehicle that is out.</summary>
    public int[]?[] EarlierTours() =>
        [
            .. Scouts.Select(
                (scout, i) =>
                {
                    var left = scout.Targets.ToHashSet();
                    List<int> tour =
                    [
                        .. scout
                            .Track.Route[scout.Track.Fixed..]
                            .Where(step => step.Transmit || left.Remove(step.Node))
                            .Select(step => step.Transmit ? ~step.Node : step.Node),
                    ];
                    for (
                        var at = tour.Count == 0 ? scout.Track.Node : Math.Max(tour[^1], ~tour[^1]);
                        left.Count > 0;
                        left.Remove(at)
                    )
                    {
                        var chances = Network.From(at);
                        tour.Add(at = left.MaxBy(node => chances[node]));
                        tour.AddRange(tour.Count % 4 == 3 ? [~BestRelay(at).Node] : []);
                    }
                    return Active.Contains(i) ? tour.ToArray() : null;
                }
            ),
        ];

    /// <summary>Tours as the steps that follow the fixed ones. Nodes on the way are gathered too, and a sure transmission is never passed by.</summary>
    public List<Step>[] Expand(int[]?[] tours) =>
        [
            .. tours.Select(
                (tour, vehicle) =>
                {
                    var (scout, steps, weights) = (Scouts[vehicle], new List<Step>(), Weights(vehicle, PastChances));
                    var (at, alive, seen, carries) = (
                        scout.Track.Node,
                        scout.Alive,
                        scout.Seen.ToHashSet(),
                        scout.Carried.Any(node => weights[node] > 0)
                    );
                    void Send()
                    {
                        steps.Add(new Step(at, Transmit: true));
                        (alive, carries) = (alive * Success[at], false);
                    }
                    void Go(int to)
                    {
                        alive *= Network.From(at)[to];
                        foreach (var node in Network.Way(at, to)!)
                        {
                            steps.Add(new Step(at = node));
                            carries |= seen.Add(node) && weights[node] > 0;
                            if (carries && Success[node] == 1)
                                Send();
                        }
                    }
                    void SendFrom(int relay)
                    {
                        if (carries && Success[relay] * Network.From(at)[relay] > 0)
                            Go(relay);
                        if (carries && at == relay && Success[relay] > 0)
                            Send();
                    }

                    // A vehicle that is cut off has nothing to lose by sending.
                    if (tour is null)
                    {
                        return !scout.Track.IsOut && carries && Success[at] > 0 && !Active.Contains(vehicle)
                            ? [new Step(at, Transmit: true)]
                            : steps;
                    }
                    foreach (
                        var token in tour.TakeWhile(token =>
                            alive * Network.From(at)[Math.Max(token, ~token)] > Negligible
                        )
                    )
                    {
                        if (token < 0)
                            SendFrom(~token);
                        else if (!seen.Contains(token))
                            Go(token);
                    }
                    SendFrom(BestRelay(at).Node);
                    Go(Problem.Base);
                    steps.AddRange(
                        steps is [.., { Transmit: false }] && Success[at] > 0 ? [new Step(at, Transmit: true)] : []
                    );
                    return steps;
                }
            ),
        ];

    public FleetPlan Publish(List<Step>[] ahead)
    {
        ImmutableArray<ImmutableArray<Step>> routes =
        [
            .. Scouts.Zip(ahead, (scout, steps) => scout.Track.Past.AddRange(steps)),
        ];
        double[][] chances =
        [
            .. Scouts.Zip(routes, (scout, route) =>
                new Scout(Problem, scout.Track with { Route = route, Fixed = route.Length }).Chances
            ),
        ];
        var fromBase = Network.From(Problem.Base);
        return new FleetPlan(routes, Expected(chances))
        {
            LeftOut =
            [
                .. Enumerable
                    .Range(0, Problem.NodeCount)
                    .Where(node => Problem.Nodes[node].Information > 0 && chances.All(own => own[node] == 0))
                    .Select(node =>
                        (
                            node,
                            fromBase[node] == 0
                                ? "no way leads there and back"
                                : "no vehicle has a chance of bringing it home"
                        )
                    ),
            ],
        };
    }
}
