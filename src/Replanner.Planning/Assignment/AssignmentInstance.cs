using System.Collections.Immutable;
using Replanner.Planning.Fleet;
using Replanner.Planning.Patrol;

namespace Replanner.Planning.Assignment;

/// <summary>An assignment problem in one situation: the sites still to be watched, and the vehicles that can.</summary>
internal sealed class AssignmentInstance
{
    /// <summary>The length given to a hop that cannot be flown, which is beyond any vehicle's range.</summary>
    private const double BlockedMetres = 1e15;

    private const string DoesNotFit = "the vehicles cannot fit it in beside the other sites";

    /// <summary>A site with more centres than this does not have them sorted.</summary>
    private const int MostSortedCentres = 64;

    /// <summary>The share of the time after which any sortie for a site alone will do, and not the cheapest.</summary>
    private const double SoloTimeShare = 0.2;

    // A site with no sortie of its own is left out for good, so finding any may take most of the time.
    private const double AnySoloTimeShare = 0.7;

    private readonly FleetSituation _situation;
    private readonly PlaceDistances _distances;

    /// <summary>By place: whether some hop from there is blocked.</summary>
    private readonly bool[] _hasBlockedHop;

    /// <summary>Whether every hop is open, and a straight line.</summary>
    private readonly bool _isAllStraight;

    /// <summary>By vehicle: the steps that can no longer change.</summary>
    private readonly ImmutableArray<Step>[] _fixedSteps;

    /// <summary>The sites that those steps do not watch.</summary>
    private readonly int[] _unserved;
    private readonly SoloSorties _soloSorties;

    /// <summary>Why each unserved site that is not open cannot be watched.</summary>
    private readonly Dictionary<int, string> _reasons;

    public AssignmentInstance(AssignmentProblem problem, FleetSituation situation, Deadline deadline)
    {
        Problem = problem;
        _situation = situation;
        _distances = problem.Distances;
        Closed = problem.ClosedIn(situation);
        HasFence = problem.HasFence;
        _isAllStraight = !HasFence && Closed.IsEmpty && situation.Blocked.IsEmpty;

        var places = problem.Places;
        _hasBlockedHop = new bool[places.Length];
        foreach (var hop in situation.Blocked)
            _hasBlockedHop[hop.From] = true;

        int[] open = [.. problem.Sites.Where(site => !Closed.Contains(site))];
        Centres = [.. places.Select((place, node) => place.Windows.IsEmpty ? [] : FindCentres(node, open))];
        Visits = [.. places.Select(PossibleVisits)];

        _fixedSteps = [.. situation.Tracks.Select(FixedSteps)];
        _unserved = [.. problem.Sites.Except(problem.Achieved([.. _fixedSteps]).Visited)];
        Vehicles = [.. Enumerable.Range(0, situation.Tracks.Length).Where(CanTakeSites)];
        Starts = [.. Vehicles.Select(StartOf)];

        var forCheapest = new Grace(deadline.Part(SoloTimeShare));
        var forAny = new Grace(deadline.Part(AnySoloTimeShare));
        _soloSorties = new SoloSorties(this, Starts, _unserved, Visits, forCheapest, forAny);
        OpenSites = [.. _unserved.Where(site => _soloSorties.Of(site) is not null)];
        _reasons = FindReasons([.. _unserved.Except(OpenSites)], deadline.Part(SoloTimeShare));
    }

    public AssignmentProblem Problem { get; }

    public ClosedNodes Closed { get; }

    public bool HasFence { get; }

    /// <summary>
    /// For each site, the open centres from which an orbit could watch it; if few, the nearest first.
    /// </summary>
    public int[][] Centres { get; }

    /// <summary>For each site, a visit for each window that is long enough.</summary>
    public SiteVisit[][] Visits { get; }

    /// <summary>The vehicles that can still take sites. Sorties are listed in this order.</summary>
    public int[] Vehicles { get; }

    /// <summary>The start of each of <see cref="Vehicles"/>.</summary>
    public VehicleStart[] Starts { get; }

    /// <summary>
    /// The sites that are not served yet, and that some vehicle could watch if it had nothing else to do.
    /// </summary>
    public int[] OpenSites { get; }

    /// <summary>More than all sorties together can cost.</summary>
    public double CostCeiling => 1 + Starts.Sum(start => start.Airframe.CostOfFlight(start.Airframe.Endurance));

    /// <summary>False if there was only time to find some sortie for each site alone.</summary>
    public bool AreSolosCheapest => _soloSorties.AreCheapest;

    /// <summary>Whether some site is not open only because there was no time to find it a sortie.</summary>
    public bool HasUndecidedSites => _unserved.Any(_soloSorties.IsUndecided);

    /// <summary>The cheapest sortie that watches only this site; null unless the site is open.</summary>
    public Sortie? SoloSortie(int site) => _soloSorties.Of(site);

    /// <summary>
    /// The distance to fly, round the zones. A hop that is blocked, has no way or ends at a closed place is out of
    /// range.
    /// </summary>
    public double Metres(int from, int to) => _isAllStraight ? _distances.Straight(from, to) : MetresIfOpen(from, to);

    /// <summary>The distance as a sensor sees it, across zones and into closed places.</summary>
    public double SightMetres(int from, int to) => _distances.Straight(from, to);

    /// <summary>What is left of each vehicle's earlier route, as far as it still fits.</summary>
    public Sortie[] EarlierSorties()
    {
        var unassigned = OpenSites.ToHashSet();
        var sorties = new Sortie[Vehicles.Length];
        for (var i = 0; i < sorties.Length; i++)
            sorties[i] = EarlierSortie(_situation.Tracks[Vehicles[i]], Starts[i], unassigned);
        return sorties;
    }

    /// <summary>The plan in which each of <see cref="Vehicles"/> flies its sortie, and the others go home.</summary>
    public FleetPlan ToPlan(Sortie[] sorties)
    {
        var routes = _fixedSteps.ToArray();
        foreach (var (vehicle, sortie) in Vehicles.Zip(sorties))
            routes[vehicle] = routes[vehicle].AddRange(sortie.Timetable());
        foreach (var vehicle in Enumerable.Range(0, routes.Length).Except(Vehicles))
        {
            if (_situation.Tracks[vehicle].IsOut)
                continue;
            var wayHome = Problem.WayHome(vehicle, routes[vehicle][^1].Node, _situation);
            routes[vehicle] = routes[vehicle].AddRange(wayHome ?? []);
        }

        var leftOut = _unserved.Except(sorties.SelectMany(sortie => sortie.Sites));
        return new FleetPlan([.. routes], routes.Zip(Problem.Vehicles, CostOfRoute).Sum())
        {
            Figures = [("sorties", routes.Count(route => route.Length > 1))],
            LeftOut = [.. leftOut.Select(site => (site, _reasons.GetValueOrDefault(site, DoesNotFit)))],
        };
    }

    private static double CostOfRoute(ImmutableArray<Step> route, Airframe airframe)
    {
        var orbits = route.Select(step => step.Orbit).OfType<Orbit>().ToList();
        return orbits.Count == 0 ? 0 : airframe.CostOfFlight(orbits[^1].Leave - orbits[0].Depart);
    }

    private static SiteVisit[] PossibleVisits(Place place, int site)
    {
        var dwell = place.Dwell;
        var visits = place
            .Windows.Where(window => window.Close - window.Open >= dwell)
            .Select(window => new SiteVisit(
                site,
                new DurationSegment(dwell, window.Open + dwell, window.Close - dwell)
            ));
        return [.. visits];
    }

    private int[] FindCentres(int site, int[] open)
    {
        var centres = _distances.Within(Problem.SensorRadius, site, open);
        if (centres.Length is <= 1 or > MostSortedCentres)
            return centres;
        return [.. centres.OrderBy(centre => SightMetres(site, centre)).ThenBy(centre => centre != site)];
    }

    private double MetresIfOpen(int from, int to)
    {
        if (Closed.Contains(to) || (_hasBlockedHop[from] && _situation.Blocked.Contains(new Hop(from, to))))
            return BlockedMetres;
        return Math.Min(BlockedMetres, _distances.Flown(from, to));
    }

    /// <summary>
    /// A track's fixed steps. An orbit that is under way no longer serves a site whose window has moved, nor any if
    /// its centre has been closed.
    /// </summary>
    private ImmutableArray<Step> FixedSteps(Track track)
    {
        var steps = track.Past;
        if (track.Fixed <= track.Done || steps[^1].Orbit is not { } orbit)
            return steps;

        var watches = Closed.Contains(track.Node)
            ? []
            : orbit.Watches.RemoveAll(watch => !Problem.Places[watch.Node].IsOpen(watch.From, watch.Until));
        return steps.SetItem(steps.Length - 1, steps[^1] with { Orbit = orbit with { Watches = watches } });
    }

    /// <summary>A vehicle can if it is able to take off, or if it is away and its direct way home is open.</summary>
    private bool CanTakeSites(int vehicle)
    {
        var track = _situation.Tracks[vehicle];
        if (track.IsOut || Closed.Contains(Problem.Vehicles[vehicle].Base))
            return false;
        if (track.Fixed == 1)
            return Problem.BatterySeconds(vehicle) > 0;
        return Problem.WayHome(vehicle, track.Node, _situation)?.Count() == 1;
    }

    private VehicleStart StartOf(int vehicle)
    {
        var airframe = Problem.Vehicles[vehicle];
        return StartOf(
            vehicle,
            airframe with
            {
                Endurance = Math.Min(airframe.Endurance, Problem.BatterySeconds(vehicle)),
            }
        );
    }

    private VehicleStart StartOf(int vehicle, Airframe airframe)
    {
        var steps = _fixedSteps[vehicle];
        var now = Math.Max(0, _situation.Now);
        if (steps.Length == 1)
            return new VehicleStart(airframe, airframe.Base, DurationSegment.Empty with { EarliestEnd = now });

        var firstHopSeconds = Metres(airframe.Base, steps[1].Node) / airframe.Speed;
        var takeOff = steps[1].Orbit?.Depart ?? Math.Max(0, now - firstHopSeconds);
        var free = Math.Max(now, steps[^1].Orbit?.Leave ?? 0);
        var elapsed = new DurationSegment(BusySeconds: 0, EarliestEnd: free, LatestStart: takeOff);
        return new VehicleStart(airframe, steps[^1].Node, elapsed);
    }

    /// <summary>Rebuilds the rest of a track visit by visit, and takes the sites that it keeps from the set.</summary>
    private Sortie EarlierSortie(Track track, VehicleStart start, HashSet<int> unassigned)
    {
        var sortie = new Sortie(this, start, []);
        foreach (var step in track.Route[track.Fixed..])
        {
            var index = sortie.Stops.Length;
            foreach (var watch in step.Orbit?.Watches ?? [])
            {
                if (unassigned.Contains(watch.Node) && TryKeepWatch(sortie, index, step.Node, watch) is { } longer)
                {
                    sortie = longer;
                    unassigned.Remove(watch.Node);
                }
            }
        }
        return sortie;
    }

    /// <summary>
    /// Adds a watch to the stop at an index, in the window that it had if that works, or else in another.
    /// </summary>
    private Sortie? TryKeepWatch(Sortie sortie, int index, int centre, Watch watch)
    {
        bool IsOtherWindow(SiteVisit visit) =>
            watch.From > visit.Timing.LatestStart + Place.Slack || watch.Until < visit.Timing.EarliestEnd - Place.Slack;

        var stopExists = index < sortie.Stops.Length;
        foreach (var visit in Visits[watch.Node].OrderBy(IsOtherWindow))
        {
            var longer = sortie.With(index, joins: stopExists, centre, visit);
            if (double.IsFinite(longer.Cost))
                return longer;
        }
        return null;
    }

    /// <summary>Each site is tried again with no windows, and then with no batteries either.</summary>
    private Dictionary<int, string> FindReasons(int[] sites, Deadline deadline)
    {
        if (sites.Length == 0)
            return [];

        SiteVisit[] AtAnyTime(Place place, int site) =>
            [new SiteVisit(site, DurationSegment.Empty with { BusySeconds = place.Dwell })];
        SiteVisit[][] anyTime = [.. Problem.Places.Select(AtAnyTime)];
        var grace = new Grace(deadline);
        var withoutWindows = new SoloSorties(this, Starts, sites, anyTime, grace, grace);
        var withoutBatteries = new SoloSorties(this, StartsWithoutBatteries(), sites, anyTime, grace, grace);
        var blockedSites = _situation.Blocked.Select(hop => hop.To).ToHashSet();

        string ReasonFor(int site)
        {
            if (Visits[site].Length == 0)
                return "none of its windows is as long as its dwell time";
            if (Centres[site].Length == 0)
                return Closed.ReasonFor(site)!;
            if (_soloSorties.IsUndecided(site))
                return "the time limit ran out before a vehicle was found for it";
            if (withoutWindows.Of(site) is not null)
                return "no vehicle can be there within its windows";
            if (blockedSites.Contains(site))
                return "the way to it is blocked";
            if (withoutBatteries.Of(site) is not null)
                return "no vehicle's battery lasts there, for its dwell time and back";
            return Closed.ReasonFor(site) ?? WhyOutOfRange(site);
        }
        return sites.ToDictionary(site => site, ReasonFor);
    }

    /// <summary>For telling a battery's limit from a range: the vehicles that are left, as if none had one.</summary>
    private IEnumerable<VehicleStart> StartsWithoutBatteries() =>
        Enumerable
            .Range(0, _fixedSteps.Length)
            .Where(vehicle => !_situation.Tracks[vehicle].IsOut && double.IsFinite(Problem.BatterySeconds(vehicle)))
            .Where(vehicle => _situation.Tracks[vehicle].Fixed == 1 || Vehicles.Contains(vehicle))
            .Select(vehicle => StartOf(vehicle, Problem.Vehicles[vehicle]));

    private string WhyOutOfRange(int site)
    {
        const string OutOfRange = "it is out of range of every vehicle that is left";
        if (!Problem.HasFence)
            return OutOfRange;
        if (Problem.Vehicles.All(airframe => Closed.Contains(airframe.Base)))
            return "every vehicle's base is outside the fence";

        // Only the nearest vehicle's way is looked at, as there may be a thousand.
        var nearest = Starts.MinBy(start => _distances.Remoteness(start.Node, site));
        var isDetour = nearest is not null && Metres(nearest.Node, site) > SightMetres(nearest.Node, site);
        return isDetour ? $"{OutOfRange}, by the ways that the fence allows" : OutOfRange;
    }
}
