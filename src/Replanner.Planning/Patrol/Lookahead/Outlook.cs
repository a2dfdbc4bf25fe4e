namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// What one search knows: the atlas as seen from where the vehicle is, and what energy and risk are worth. Costs are in units of
/// reward, and energies are above the reserve.
/// </summary>
internal sealed class Outlook
{
    private const double DefaultChargePrice = 0.005;

    // Sorties that need no luck share this part of the risk left, and those that do, the rest.
    private const double RoutineShare = 0.2;
    private const int MostSortiesReckoned = 30;
    private const double MostRiskOfOneCharge = 0.02;

    private readonly ShortestPaths? _pathsFromHere;

    public Outlook(Atlas atlas, in Situation situation)
    {
        var (graph, sought) = (situation.Graph, situation.Targets);
        (Atlas, Node, MayGamble) = (atlas, situation.Node, !situation.MustHoldAtMeans);
        (Full, Start) = (graph.Capacity - graph.Reserve, Charge.Exactly(situation.Energy - graph.Reserve));
        Rounding = graph.Capacity * 2e-13;
        (var fromHere, _pathsFromHere) = atlas.LegsFrom(Node);
        Legs = [.. atlas.Legs, [], fromHere];
        Stations =
        [
            .. atlas.Stations,
            null,
            atlas.DepotAt.TryGetValue(Node, out var depot) ? atlas.Stations[depot] : null,
        ];

        Targets =
        [
            .. Enumerable
                .Range(0, atlas.TargetCount)
                .Where(target =>
                    sought.Contains(atlas.Nodes[target])
                    && fromHere[target].IsReachable
                    && atlas.Legs[target][End].IsReachable
                ),
        ];
        Reward = new double[Here + 1];
        foreach (var target in Targets)
            Reward[target] = atlas.Reward[target];
        Twin = [.. atlas.Twin.Select((twin, place) => Reward[twin] > 0 ? twin : place)];
        TotalReward = Targets.Where(target => Twin[target] >= target).Sum(target => Reward[target]);
        ChargePrice = graph.Problem.Tuning.ChargePrice ?? DefaultChargePrice;
        EnergyPrice = ChargePrice * (Targets.Length == 0 ? 1 : Targets.Min(target => Reward[target])) / Full;

        // Without depots there is one sortie, and it may take all the risk. With them, a sortie's risk to the
        // rest of the mission must not cost more than flying half a charge would.
        RiskLeft = graph.Problem.Safety.IsGuarded ? situation.RiskLeft : double.PositiveInfinity;
        Deviations = Gaussian.DeviationsFor(
            atlas.DepotCount == 0
                ? Math.Min(MostRiskOfOneCharge, (1 - RoutineShare) * RiskLeft)
                : Math.Min(
                    EnergyPrice * Full / 2 / Math.Max(TotalReward, EnergyPrice * Full),
                    RoutineShare * RiskLeft / Math.Clamp(Targets.Length, 1, MostSortiesReckoned)
                )
        );
        IsHard = new bool[Here + 1];
        foreach (var target in Targets)
        {
            IsHard[target] = !atlas
                .NearDepots[target]
                .Any(from => atlas.NearDepots[target].Any(to => Covers(Full, Legs[from][target] + Legs[target][to])));
        }
    }

    public Atlas Atlas { get; }

    public int Node { get; }

    public int Here => Atlas.Here;

    public int End => Atlas.End;

    public double Full { get; }

    public Charge Start { get; }

    public double Rounding { get; }

    public Load[][] Legs { get; }

    public Station?[] Stations { get; }

    /// <summary>The targets that are sought and have a way there and back.</summary>
    public int[] Targets { get; }

    /// <summary>By place; 0 for all but those targets.</summary>
    public double[] Reward { get; }

    /// <summary>The atlas's twins, where both can be flown.</summary>
    public int[] Twin { get; }

    public double TotalReward { get; }

    public double ChargePrice { get; }

    /// <summary>So low that energy mostly just breaks ties between tours of equal reward.</summary>
    public double EnergyPrice { get; }

    /// <summary>The standard deviations that a routine sortie keeps to spare.</summary>
    public double Deviations { get; }

    /// <summary>By place: the targets that no routine sortie from a depot visits.</summary>
    public bool[] IsHard { get; }

    /// <summary>Whether a sortie may cost more, on average, than the vehicle has.</summary>
    public bool MayGamble { get; }

    private double RiskLeft { get; }

    public bool Covers(double energy, in Load load) => load.Need(Deviations) + Rounding < energy;

    /// <summary>The risk that each of so many sorties that need luck may take.</summary>
    public double RiskFor(int gambles) => (1 - RoutineShare) * RiskLeft / gambles;

    public int NodeOf(int place) => place == Here ? Node : Atlas.Nodes[place];

    /// <summary>Adds the edges of a leg.</summary>
    public void AddEdges(int from, int to, List<int> edges)
    {
        var (node, paths, start) = (NodeOf(from), from == Here ? _pathsFromHere : Atlas.PathsFrom(from), edges.Count);
        if (to == End)
        {
            edges.AddRange(Atlas.EndsOpen ? [] : Atlas.Landing(node).Paths.EdgesToRoot(node));
        }
        else if (paths is not null)
        {
            edges.AddRange(paths.EdgesToRoot(Atlas.Nodes[to]));
            edges.Reverse(start, edges.Count - start);
        }
        else if (Atlas.Nodes[to] != node)
        {
            edges.Add(Atlas.Graph.FindEdge(node, Atlas.Nodes[to]));
        }
    }
}
