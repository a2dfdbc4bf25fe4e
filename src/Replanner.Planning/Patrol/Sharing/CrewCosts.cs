namespace Replanner.Planning.Patrol.Sharing;

/// <summary>What a rough tour takes.</summary>
/// <param name="Seconds">Until the vehicle is done, with the recharges that it needs.</param>
/// <param name="Penalty">How badly the tour overtaxes the vehicle; 0 if it does not.</param>
internal readonly record struct TourTime(double Seconds, double Penalty);

/// <summary>
/// One vehicle's mean costs between places, and between each place and the nearest depot and landing site. The places
/// are the targets by index, and last the vehicle's own node.
/// </summary>
internal sealed class CrewCosts
{
    /// <summary>In a tour, in place of a target: a recharge by choice, before it is needed.</summary>
    public const int Recharge = -1;

    /// <summary>To a depot, from one, and to a landing site.</summary>
    public const int WaysPerTarget = 3;

    // The guard will not allow all of the usable energy: this share of it, less so many standard deviations of what is
    // not yet known of the costs.
    private const double AllowedShare = 0.92;
    private const double Deviations = 2.5;

    // A recharge is taken to bring at least this much of what the next target needs, so that a target beyond the
    // vehicle's range is penalised only by its strain.
    private const double LeastRechargeFactor = 1.05;

    // Strain up to the comfortable is free. Beyond that it is the penalty, up to the most; a target that is out of
    // range adds a fixed penalty.
    private const double ComfortableStrain = 0.7;
    private const double MostStrainPenalty = 2;
    private const double OutOfRangePenalty = 2;

    private const float NoWay = RoughLegs.NoWay;

    // Keeps a division by the energy left finite.
    private const double LeastEnergy = 1e-9;

    private readonly Crew _crew;
    private readonly double[] _toDepot;
    private readonly double[] _fromDepot;
    private readonly double[] _toLanding;
    private readonly double[] _strainPenalties;
    private readonly double _usable;
    private readonly double _allowedShare;

    /// <param name="crew">The vehicle.</param>
    /// <param name="targets">The targets' nodes.</param>
    /// <param name="legs">The costs between them.</param>
    /// <param name="findsWays">False to take the ways to depots and landing sites at their least.</param>
    public CrewCosts(Crew crew, int[] targets, RoughLegs legs, bool findsWays)
    {
        var graph = crew.Graph;
        _crew = crew;
        _usable = graph.Capacity - graph.Reserve;
        _allowedShare = AllowedShare / (1 + Deviations * crew.Uncertainty);
        Legs = legs;
        Here = targets.Length;

        int[] nodes = [.. targets, crew.Node];
        double[] ByPlace(ShortestPaths paths) =>
            Array.ConvertAll(nodes, node => Math.Min(NoWay, findsWays ? paths.CostOf(node) : paths.LeastCostOf(node)));
        _toDepot = ByPlace(graph.PathsToDepots(Estimate.Mean));
        _fromDepot = ByPlace(graph.PathsFromDepots(Estimate.Mean));
        _toLanding = graph.MustLand ? ByPlace(graph.PathsToHavens(Estimate.Mean)) : new double[nodes.Length];
        _strainPenalties = [.. Enumerable.Range(0, targets.Length).Select(StrainPenalty)];
    }

    /// <summary>The place that stands for the vehicle's own node.</summary>
    public int Here { get; }

    public RoughLegs Legs { get; }

    /// <summary>Flies a tour at mean costs, by way of the nearest depot whenever the energy would not do.</summary>
    /// <param name="places">Targets, and <see cref="Recharge"/>.</param>
    public TourTime Time(ReadOnlySpan<int> places)
    {
        var at = Here;
        var energy = _allowedShare * (_crew.Energy - _crew.Graph.Reserve);
        var flown = 0.0;
        var recharges = 0;
        var penalty = 0.0;
        var wantsRecharge = false;
        foreach (var place in places)
        {
            if (place == Recharge)
            {
                wantsRecharge = true;
                continue;
            }

            var leg = Legs.Between(at, place);
            var onward = _toDepot[place] < NoWay ? _toDepot[place] : _toLanding[place];
            wantsRecharge |= leg + onward > energy;
            if (wantsRecharge && _toDepot[at] + _fromDepot[place] < NoWay)
            {
                // The depot nearest the next target may be another, and the way to it is flown too.
                var transfer = Math.Max(0, leg - _toDepot[at] - _fromDepot[place]);
                flown += _toDepot[at] + (leg < NoWay ? transfer : 0);
                penalty += leg < NoWay ? 0 : OutOfRangePenalty;
                leg = _fromDepot[place];
                energy = Math.Max(_allowedShare * _usable, LeastRechargeFactor * (leg + onward));
                recharges++;
            }
            else if (leg + _toLanding[place] > energy)
            {
                penalty++;
            }
            penalty += _strainPenalties[place];

            if (leg < NoWay)
            {
                energy -= leg;
                flown += leg;
            }
            at = place;
            wantsRecharge = false;
        }
        if (_toLanding[at] < NoWay)
            flown += _toLanding[at];

        var rechargeSeconds = _crew.Graph.Vehicle.EnergyModel?.RechargeSeconds ?? 0;
        var seconds = _crew.Graph.SecondsFor(flown) + recharges * rechargeSeconds;
        return new TourTime(_crew.BusySeconds + _crew.Pace * seconds, penalty);
    }

    /// <summary>
    /// Sends a target at the edge of this vehicle's range to one that has more. A target's strain is the share of the
    /// energy that visiting it alone takes, from a depot or from here.
    /// </summary>
    private double StrainPenalty(int target)
    {
        var energyLeft = Math.Max(LeastEnergy, _crew.Energy - _crew.Graph.Reserve);
        var fromDepot = (_fromDepot[target] + _toLanding[target]) / _usable;
        var fromHere = (Legs.Between(Here, target) + _toLanding[target]) / energyLeft;
        var strain = Math.Min(fromDepot, fromHere);
        if (strain > ComfortableStrain)
            return Math.Min(strain - ComfortableStrain, MostStrainPenalty) + (strain > 1 ? OutOfRangePenalty : 0);
        return 0;
    }
}
