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

    // Where falling short loses only the attempt, a trip is routine with so many deviations to spare.
    private const double DeviationsIfTurnable = 2.5;

    // A trip then also costs as much as flying this share of a charge, as it takes a battery however short it is.
    private const double ChargesPerTrip = 0.25;

    // The rounding error allowed for in a sum of costs, as a share of the capacity.
    private const double RelativeTolerance = 2e-13;

    private readonly BuildingLimit _limit;
    private readonly double _riskLeft;
    private readonly Load?[]? _waysBack;

    public PlanningContext(DistanceMatrix matrix, in Situation situation, Deadline deadline)
    {
        var graph = situation.Graph;
        _limit = new BuildingLimit(matrix, deadline, isRepair: !situation.Previous.IsEmpty);
        Matrix = matrix;
        Places = matrix.Places;
        Node = situation.Node;
        MayCountOnLuck = !situation.MustHoldAtMeans;
        Full = graph.Capacity - graph.Reserve;
        Start = Charge.Exactly(situation.Energy - graph.Reserve);
        Tolerance = graph.Capacity * RelativeTolerance;

        var depotHere = Places.DepotAt.TryGetValue(Node, out var depot) ? Places.DepotOf(depot) : null;
        Depots = [.. Enumerable.Range(0, End).Select(Places.DepotOf), null, depotHere];

        Targets = ReachableTargets(situation.Targets);
        Reward = new double[Here + 1];
        foreach (var target in Targets)
            Reward[target] = Places.Reward[target];
        Twin = [.. Places.Twin.Select((twin, place) => Reward[twin] > 0 ? twin : place)];
        TotalReward = Targets.Where(target => Twin[target] >= target).Sum(target => Reward[target]);

        var leastReward = Targets.Length == 0 ? 1 : Targets.Min(target => Reward[target]);
        ChargePrice = graph.Problem.Tuning.ChargePrice ?? DefaultChargePrice;
        EnergyPrice = ChargePrice * leastReward / Full;

        _riskLeft = graph.Problem.Safety.IsGuarded ? situation.RiskLeft : double.PositiveInfinity;
        TurnsAnywhere = situation.HomewardMargin is not null;
        _waysBack = TurnsAnywhere ? new Load?[Places.TargetCount] : null;
        TripPrice = TurnsAnywhere && Places.DepotCount > 0 ? ChargesPerTrip * EnergyPrice * Full : 0;
        Deviations = TurnsAnywhere ? DeviationsIfTurnable : Gaussian.DeviationsFor(RiskPerRoutineTrip());
        IsHard = new bool[Here + 1];
        for (var i = 0; i < Targets.Length && !IsOutOfTime(i); i++)
            IsHard[Targets[i]] = !HasRoutineTrip(Targets[i]);
    }

    public DistanceMatrix Matrix { get; }

    public Places Places { get; }

    /// <summary>Whether lack of time has kept some targets from being considered.</summary>
    public bool WasCutShort => _limit.WasReached;

    /// <summary>The node at which the vehicle is.</summary>
    public int Node { get; }

    public int Here => Places.Here;

    public int End => Places.End;

    /// <summary>The energy of a full battery.</summary>
    public double Full { get; }

    /// <summary>What the vehicle has now.</summary>
    public Charge Start { get; }

    /// <summary>The energy kept to spare against rounding errors.</summary>
    public double Tolerance { get; }

    /// <summary>By place, here included; null where the vehicle cannot recharge.</summary>
    public Depot?[] Depots { get; }

    /// <summary>The targets that are sought and have a way there and back, in ascending order.</summary>
    public int[] Targets { get; }

    /// <summary>By place; 0 for all but those targets.</summary>
    public double[] Reward { get; }

    /// <summary>The places' twins, where both can be flown.</summary>
    public int[] Twin { get; }

    /// <summary>The reward of all those targets, twins counted once.</summary>
    public double TotalReward { get; }

    /// <summary>What flying one full charge costs, as a share of a target's reward.</summary>
    public double ChargePrice { get; }

    /// <summary>What a unit of energy costs: so little that it mostly just breaks ties of reward.</summary>
    public double EnergyPrice { get; }

    /// <summary>
    /// Whether a trip that falls short is turned in time, so that it risks no more than being flown again.
    /// </summary>
    public bool TurnsAnywhere { get; }

    /// <summary>What a trip costs besides its energy.</summary>
    public double TripPrice { get; }

    /// <summary>The standard deviations that a routine trip keeps to spare.</summary>
    public double Deviations { get; }

    /// <summary>By place: the targets that no routine trip from a depot visits.</summary>
    public bool[] IsHard { get; }

    /// <summary>Whether a trip may cost more, on average, than the vehicle has.</summary>
    public bool MayCountOnLuck { get; }

    /// <summary>Whether a trip with this load is routine when it sets out with this energy.</summary>
    public bool Covers(double energy, in Load load) => load.Need(Deviations) + Tolerance < energy;

    /// <summary>
    /// A vehicle that can be turned anywhere must have the way back from every target, and not only from a trip's last.
    /// So this is the greater of a load and that of flying up to a target and straight back; for others, the former.
    /// </summary>
    public Load Peak(in Load load, in Load upToTarget, int target)
    {
        if (!TurnsAnywhere)
            return load;
        var back = _waysBack![target] ??= Matrix
            .DepotsNear(target)
            .Append(End)
            .Select(to => Leg(target, to))
            .MinBy(leg => leg.Mean);
        return Load.Greater(load, upToTarget + back);
    }

    /// <summary>The risk that each of so many risky trips may take.</summary>
    public double RiskPerRiskyTrip(int riskyTrips) => (1 - RoutineRiskShare) * _riskLeft / riskyTrips;

    public int NodeOf(int place) => Matrix.NodeOf(place);

    public Load Leg(int from, int to) => Matrix.Leg(from, to);

    /// <summary>Whether a loop over the targets that has done so many must stop.</summary>
    public bool IsOutOfTime(int done) => _limit.IsReached(done);

    private int[] ReachableTargets(NodeSet sought)
    {
        List<int> targets = [];
        for (var target = 0; target < Places.TargetCount; target++)
        {
            if (
                sought.Contains(Places.Nodes[target])
                && Matrix.MayLead(Here, target)
                && Places.MayReachEnd(Places.Nodes[target])
            )
            {
                targets.Add(target);
            }
        }
        return [.. targets];
    }

    private double RiskPerRoutineTrip()
    {
        // Without depots there is one trip, and it may take all the risk.
        if (Places.DepotCount == 0)
            return Math.Min(MostRiskWithoutDepots, RiskPerRiskyTrip(1));

        // A trip's risk to the rest of the mission must not cost more than flying half a charge would.
        var chargeCost = EnergyPrice * Full;
        var worthTaking = chargeCost / 2 / Math.Max(TotalReward, chargeCost);
        var allowed = RoutineRiskShare * _riskLeft / Math.Clamp(Targets.Length, 1, MostRoutineTrips);
        return Math.Min(worthTaking, allowed);
    }

    private bool HasRoutineTrip(int target)
    {
        foreach (var from in Matrix.DepotsNear(target))
        {
            foreach (var to in Matrix.DepotsNear(target))
            {
                if (Covers(Full, Leg(from, target) + Leg(target, to)))
                    return true;
            }
        }
        return false;
    }
}
