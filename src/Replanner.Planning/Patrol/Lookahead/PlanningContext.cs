namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// What one search knows: the distance matrix as seen from where the vehicle is, and what energy and risk are worth.
/// Costs are in units of reward, and energies are above the reserve.
/// </summary>
internal sealed class PlanningContext
{
    private const double DefaultChargePrice = 0.005;

    // Routine trips share this part of the risk left, and risky trips the rest.
    private const double RoutineRiskShare = 0.2;

    // The routine trips' part is divided as if each target had a trip of its own, up to so many.
    private const int MostRoutineTrips = 30;

    // The most risk at which the only trip of a mission without depots counts as routine.
    private const double MostRiskWithoutDepots = 0.02;

    // The rounding error allowed for in a sum of costs, as a share of the capacity.
    private const double RelativeTolerance = 2e-13;

    private readonly ShortestPaths? _pathsFromHere;
    private readonly double _riskLeft;

    public PlanningContext(DistanceMatrix matrix, in Situation situation)
    {
        var graph = situation.Graph;
        Matrix = matrix;
        Node = situation.Node;
        MayCountOnLuck = !situation.MustHoldAtMeans;
        Full = graph.Capacity - graph.Reserve;
        Start = Charge.Exactly(situation.Energy - graph.Reserve);
        Tolerance = graph.Capacity * RelativeTolerance;

        // The matrix's rows are followed by those of the end, which no leg leaves, and of here.
        (var legsFromHere, _pathsFromHere) = matrix.LegsFrom(Node);
        var depotHere = matrix.DepotAt.TryGetValue(Node, out var depot) ? matrix.Depots[depot] : null;
        Legs = [.. matrix.Legs, [], legsFromHere];
        Depots = [.. matrix.Depots, null, depotHere];

        Targets = ReachableTargets(situation.Targets);
        Reward = new double[Here + 1];
        foreach (var target in Targets)
            Reward[target] = matrix.Reward[target];
        Twin = [.. matrix.Twin.Select((twin, place) => Reward[twin] > 0 ? twin : place)];
        TotalReward = Targets.Where(target => Twin[target] >= target).Sum(target => Reward[target]);

        var leastReward = Targets.Length == 0 ? 1 : Targets.Min(target => Reward[target]);
        ChargePrice = graph.Problem.Tuning.ChargePrice ?? DefaultChargePrice;
        EnergyPrice = ChargePrice * leastReward / Full;

        _riskLeft = graph.Problem.Safety.IsGuarded ? situation.RiskLeft : double.PositiveInfinity;
        Deviations = Gaussian.DeviationsFor(RiskPerRoutineTrip());
        IsHard = new bool[Here + 1];
        foreach (var target in Targets)
            IsHard[target] = !HasRoutineTrip(target);
    }

    public DistanceMatrix Matrix { get; }

    /// <summary>The node at which the vehicle is.</summary>
    public int Node { get; }

    public int Here => Matrix.Here;

    public int End => Matrix.End;

    /// <summary>The energy of a full battery.</summary>
    public double Full { get; }

    /// <summary>What the vehicle has now.</summary>
    public Charge Start { get; }

    /// <summary>The energy kept to spare against rounding errors.</summary>
    public double Tolerance { get; }

    /// <summary>From each place to each, here included.</summary>
    public Load[][] Legs { get; }

    /// <summary>By place, here included; null where the vehicle cannot recharge.</summary>
    public Depot?[] Depots { get; }

    /// <summary>The targets that are sought and have a way there and back, in ascending order.</summary>
    public int[] Targets { get; }

    /// <summary>By place; 0 for all but those targets.</summary>
    public double[] Reward { get; }

    /// <summary>The matrix's twins, where both can be flown.</summary>
    public int[] Twin { get; }

    /// <summary>The reward of all those targets, twins counted once.</summary>
    public double TotalReward { get; }

    /// <summary>What flying one full charge costs, as a share of a target's reward.</summary>
    public double ChargePrice { get; }

    /// <summary>What a unit of energy costs: so little that it mostly just breaks ties of reward.</summary>
    public double EnergyPrice { get; }

    /// <summary>The standard deviations that a routine trip keeps to spare.</summary>
    public double Deviations { get; }

    /// <summary>By place: the targets that no routine trip from a depot visits.</summary>
    public bool[] IsHard { get; }

    /// <summary>Whether a trip may cost more, on average, than the vehicle has.</summary>
    public bool MayCountOnLuck { get; }

    /// <summary>Whether a trip with this load is routine when it sets out with this energy.</summary>
    public bool Covers(double energy, in Load load) => load.Need(Deviations) + Tolerance < energy;

    /// <summary>The risk that each of so many risky trips may take.</summary>
    public double RiskPerRiskyTrip(int riskyTrips) => (1 - RoutineRiskShare) * _riskLeft / riskyTrips;

    public int NodeOf(int place) => place == Here ? Node : Matrix.Nodes[place];

    /// <summary>Adds the edges of a leg.</summary>
    public void AddEdges(int from, int to, List<int> edges)
    {
        var node = NodeOf(from);
        if (to == End)
        {
            if (!Matrix.EndsOpen)
                edges.AddRange(Matrix.ToEndFrom(node).Paths.EdgesToRoot(node));
            return;
        }

        var paths = from == Here ? _pathsFromHere : Matrix.PathsFrom(from);
        if (paths is not null)
        {
            var start = edges.Count;
            edges.AddRange(paths.EdgesToRoot(Matrix.Nodes[to]));
            edges.Reverse(start, edges.Count - start);
        }
        else if (Matrix.Nodes[to] != node)
        {
            edges.Add(Matrix.Graph.FindEdge(node, Matrix.Nodes[to]));
        }
    }

    private int[] ReachableTargets(NodeSet sought)
    {
        List<int> targets = [];
        for (var target = 0; target < Matrix.TargetCount; target++)
        {
            var hasWayThereAndBack = Legs[Here][target].IsReachable && Legs[target][End].IsReachable;
            if (hasWayThereAndBack && sought.Contains(Matrix.Nodes[target]))
                targets.Add(target);
        }
        return [.. targets];
    }

    private double RiskPerRoutineTrip()
    {
        // Without depots there is one trip, and it may take all the risk.
        if (Matrix.DepotCount == 0)
            return Math.Min(MostRiskWithoutDepots, RiskPerRiskyTrip(1));

        // A trip's risk to the rest of the mission must not cost more than flying half a charge would.
        var chargeCost = EnergyPrice * Full;
        var worthTaking = chargeCost / 2 / Math.Max(TotalReward, chargeCost);
        var allowed = RoutineRiskShare * _riskLeft / Math.Clamp(Targets.Length, 1, MostRoutineTrips);
        return Math.Min(worthTaking, allowed);
    }

    private bool HasRoutineTrip(int target)
    {
        foreach (var from in Matrix.NearDepots[target])
        {
            foreach (var to in Matrix.NearDepots[target])
            {
                if (Covers(Full, Legs[from][target] + Legs[target][to]))
                    return true;
            }
        }
        return false;
    }
}
