namespace Replanner.Planning.Assignment;

/// <summary>
/// For some sites, the cheapest sortie that watches nothing else. Sites, types of vehicle, centres and windows are too
/// many to try each with each, so a type is tried only if it could beat the best in a straight line.
/// </summary>
internal sealed class SoloSorties
{
    /// <summary>Of more centres than this, only the site itself and the one nearest to the vehicle are tried.</summary>
    private const int MostCentresTried = 16;

    /// <summary>Once the time is up, a site with no sortie yet is tried from so many more places.</summary>
    private const int LateTries = 3;

    // The work that each step is counted as, in the units of Effort.
    private const double TryWork = 0.05;
    private const double WayRoundZonesWork = 20;
    private const double CentresPerWork = 500;

    private readonly AssignmentInstance _instance;
    private readonly SiteVisit[][] _visits;
    private readonly Grace _grace;
    private readonly Grace _lastGrace;

    // By site: a timing that is no stricter than any of its visits', the best so far, and the tries made late.
    private readonly DurationSegment[] _loosest;
    private readonly Choice?[] _best;
    private readonly int[] _lateTries;
    private readonly Sortie?[] _sorties;

    // By site, for the vehicles that are being tried: the straight metres out to it, and back from it.
    private readonly double[] _out;
    private readonly double[] _back;

    /// <param name="instance">Its distances and centres must be ready.</param>
    /// <param name="starts">The vehicles.</param>
    /// <param name="sites">The sites to find sorties for.</param>
    /// <param name="visits">By site.</param>
    /// <param name="grace">Once it is spent, any sortie will do.</param>
    /// <param name="lastGrace">Once this is spent too, a site that has none gets only a few more tries.</param>
    public SoloSorties(
        AssignmentInstance instance,
        IEnumerable<VehicleStart> starts,
        int[] sites,
        SiteVisit[][] visits,
        Grace grace,
        Grace lastGrace
    )
    {
        var places = instance.Problem.NodeCount;
        _instance = instance;
        _visits = visits;
        _grace = grace;
        _lastGrace = lastGrace;
        _loosest = new DurationSegment[places];
        _best = new Choice[places];
        _lateTries = new int[places];
        _sorties = new Sortie[places];
        _out = new double[places];
        _back = new double[places];

        var possible = Array.FindAll(sites, site => visits[site].Length > 0 && instance.Centres[site].Length > 0);
        if (possible.Length == 0)
            return;

        foreach (var site in possible)
            _loosest[site] = Loosest(visits[site]);
        foreach (var group in starts.Distinct().GroupBy(start => (start.Node, start.Airframe.Base)))
            TryAll([.. group.Select(start => new Sortie(instance, start, []))], possible);
        foreach (var site in possible)
        {
            if (_best[site] is { } best)
                _sorties[site] = best.Empty.With(0, joins: false, best.Centre, best.Visit);
        }
    }

    /// <summary>False if the time ran out before everything was tried.</summary>
    public bool AreCheapest { get; private set; } = true;

    /// <summary>Null if none was found.</summary>
    public Sortie? Of(int site) => _sorties[site];

    /// <summary>Whether a site may have a sortie that there was no time to find.</summary>
    public bool IsUndecided(int site) => _best[site] is null && _lateTries[site] > LateTries;

    private static DurationSegment Loosest(SiteVisit[] visits) =>
        new(
            visits[0].Timing.BusySeconds,
            visits.Min(visit => visit.Timing.EarliestEnd),
            visits.Max(visit => visit.Timing.LatestStart)
        );

    private double LeastCost(int site) => _best[site]?.Cost ?? double.PositiveInfinity;

    /// <summary>
    /// Tries each site with some types of vehicle that all set out from one node, and end at one base.
    /// </summary>
    private void TryAll(Sortie[] empties, int[] sites)
    {
        var start = empties[0].Start;
        var nearestOut = double.PositiveInfinity;
        var nearestBack = double.PositiveInfinity;
        foreach (var site in _instance.Problem.Sites)
        {
            _out[site] = _instance.SightMetres(start.Node, site);
            _back[site] = start.IsUnderWay ? _instance.SightMetres(start.Airframe.Base, site) : _out[site];
            nearestOut = Math.Min(nearestOut, _out[site]);
            nearestBack = Math.Min(nearestBack, _back[site]);
        }

        var radius = _instance.Problem.SensorRadius;
        foreach (var site in sites)
        {
            var leastOut = Math.Max(nearestOut, _out[site] - radius);
            var leastBack = Math.Max(nearestBack, _back[site] - radius);
            int[]? centres = null;
            foreach (var empty in empties)
            {
                if (empty.CostOver(0, 0, _loosest[site], leastOut, leastBack) >= LeastCost(site))
                    continue;
                if (centres is null && !HasTimeFor(site))
                    break;
                centres ??= CentresToTry(start, site);
                foreach (var centre in centres)
                    Try(empty, site, centre);
            }
        }
    }

    private bool HasTimeFor(int site)
    {
        if (!_grace.IsSpent)
            return true;
        AreCheapest = false;
        if (_best[site] is not null)
            return false;
        if (_lastGrace.IsSpent)
            _lateTries[site]++;
        return _lateTries[site] <= LateTries;
    }

    private void Spend(double work)
    {
        _grace.Spend(work);
        _lastGrace.Spend(work);
    }

    /// <summary>For a vehicle at its base, no centre is better in any way than the nearest.</summary>
    private int[] CentresToTry(VehicleStart start, int site)
    {
        var centres = _instance.Centres[site];
        Spend(centres.Length / CentresPerWork + (_instance.HasFence ? WayRoundZonesWork : 0));
        if (centres.Length <= MostCentresTried)
            return centres;

        var nearest = centres[0];
        var leastMetres = double.PositiveInfinity;
        foreach (var centre in centres)
        {
            if (_out[centre] + _back[centre] >= leastMetres)
                continue;
            var metres = _instance.Metres(start.Node, centre) + _instance.Metres(centre, start.Airframe.Base);
            if (metres < leastMetres)
            {
                nearest = centre;
                leastMetres = metres;
            }
        }
        return _instance.Closed.Contains(site) ? [nearest] : [site, nearest];
    }

    private void Try(Sortie empty, int site, int centre)
    {
        var atBest = empty.CostWith(0, joins: false, centre, _loosest[site], LeastCost(site));
        Spend(TryWork);
        foreach (var visit in _visits[site])
        {
            if (atBest >= LeastCost(site))
                return;
            Spend(TryWork);
            var cost = empty.CostWith(0, joins: false, centre, visit.Timing, LeastCost(site));
            if (cost < LeastCost(site))
                _best[site] = new Choice(empty, centre, visit, cost);
        }
    }

    private sealed record Choice(Sortie Empty, int Centre, SiteVisit Visit, double Cost);
}
