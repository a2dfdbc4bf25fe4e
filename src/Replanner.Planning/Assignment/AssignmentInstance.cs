using System.Collections.Immutable;
using Replanner.Planning.Fleet;

namespace Replanner.Planning.Assignment;

/// <summary>An assignment problem in one situation: the sites still to be watched, and the vehicles that can.</summary>
internal sealed class AssignmentInstance
{
    /// <summary>The length given to a hop that cannot be flown, which is beyond any vehicle's range.</summary>
    private const double BlockedMetres = 1e15;

    private readonly FleetSituation _situation;

    /// <summary>By vehicle: the steps that can no longer change.</summary>
    private readonly ImmutableArray<Step>[] _fixedSteps;

    /// <summary>The sites that those steps do not watch.</summary>
    private readonly int[] _unserved;
    private readonly Sortie?[] _soloSorties;

    public AssignmentInstance(AssignmentProblem problem, FleetSituation situation)
    {
        Problem = problem;
        _situation = situation;

        var places = problem.Places;
        var nodes = Enumerable.Range(0, places.Length);
        Closed = problem.ClosedIn(situation);
        Metres = [.. nodes.Select(problem.MetresFrom)];
        SightMetres = problem.HasFence || !Closed.IsEmpty ? [.. nodes.Select(problem.StraightMetresFrom)] : Metres;

        // A blocked hop does not block the view, so the centres are found first.
        Centres = [.. nodes.Select(FindCentres)];
        BlockHops();
        Visits = [.. places.Select(PossibleVisits)];

        _fixedSteps = [.. situation.Tracks.Select(FixedSteps)];
        _unserved = [.. problem.Sites.Except(problem.Achieved([.. _fixedSteps]).Visited)];
        Vehicles = [.. Enumerable.Range(0, situation.Tracks.Length).Where(CanTakeSites)];
        Starts = [.. Vehicles.Select(StartOf)];

        _soloSorties = new Sortie[places.Length];
        var emptySorties = EmptySortieOfEachType();
        foreach (var site in _unserved)
            _soloSorties[site] = CheapestSoloSortie(site, emptySorties, Visits[site]);
        OpenSites = [.. _unserved.Where(site => _soloSorties[site] is not null)];
    }

    public AssignmentProblem Problem { get; }

    public ClosedNodes Closed { get; }

    /// <summary>The distance to fly from each place to each other, round the zones.</summary>
    public double[][] Metres { get; }

    /// <summary>
    /// The same as a sensor sees it, across zones and into closed places. With none of those it is the same table.
    /// </summary>
    public double[][] SightMetres { get; }

    /// <summary>For each site, the open centres from which an orbit could watch it, the nearest first.</summary>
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

    /// <summary>The cheapest sortie that watches only this site; null unless the site is open.</summary>
    public Sortie? SoloSortie(int site) => _soloSorties[site];

    /// <summary>What is left of each vehicle's earlier route, as far as it still fits.</summary>
    public Sortie[] EarlierSorties()
    {
        var unassigned = OpenSites.ToHashSet();
        var sorties = new Sortie[Vehicles.Length];
        for (var i = 0; i < sorties.Length; i++)
            sorties[i] = EarlierSortie(_situation.Tracks[Vehicles[i]], Starts[i], unassigned);
        return sorties;
    }

    /// <summary>
    /// No plan that watches all open sites costs less. It costs at least as much as any one site alone, and as the
    /// orbits of some sites of which no two can share one.
    /// </summary>
    public double LowerBound()
    {
        var dearestAlone = OpenSites.Select(site => _soloSorties[site]!.Cost).DefaultIfEmpty().Max();
        var separate = SitesWithSeparateOrbits();
        return Math.Max(dearestAlone, separate.Sum(site => LeastCostOfOrbit(site, separate)));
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
            LeftOut = [.. leftOut.Select(site => (site, WhyLeftOut(site)))],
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

    private int[] FindCentres(int site) =>
        [
            .. Problem
                .Sites.Where(centre => SightMetres[site][centre] <= Problem.SensorRadius && !Closed.Contains(centre))
                .OrderBy(centre => SightMetres[site][centre])
                .ThenBy(centre => centre != site),
        ];

    /// <summary>Puts out of range the hops that are blocked, that have no way, or that end at a closed place.</summary>
    private void BlockHops()
    {
        foreach (var hop in _situation.Blocked)
            Metres[hop.From][hop.To] = BlockedMetres;
        if (!Problem.HasFence && Closed.IsEmpty)
            return;

        foreach (var row in Metres)
        {
            for (var to = 0; to < row.Length; to++)
            {
                if (Closed.Contains(to) || double.IsInfinity(row[to]))
                    row[to] = BlockedMetres;
            }
        }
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

        var firstHopSeconds = Metres[airframe.Base][steps[1].Node] / airframe.Speed;
        var takeOff = steps[1].Orbit?.Depart ?? Math.Max(0, now - firstHopSeconds);
        var free = Math.Max(now, steps[^1].Orbit?.Leave ?? 0);
        var elapsed = new DurationSegment(BusySeconds: 0, EarliestEnd: free, LatestStart: takeOff);
        return new VehicleStart(airframe, steps[^1].Node, elapsed);
    }

    private Sortie[] EmptySortieOfEachType() => [.. Starts.Distinct().Select(start => new Sortie(this, start, []))];

    /// <summary>The cheapest way to add one of a site's visits to an empty sortie; null if none is feasible.</summary>
    private Sortie? CheapestSoloSortie(int site, Sortie[] emptySorties, SiteVisit[] visits)
    {
        Sortie? cheapest = null;
        var leastCost = double.PositiveInfinity;
        foreach (var empty in emptySorties)
        {
            foreach (var centre in Centres[site])
            {
                foreach (var visit in visits)
                {
                    var cost = empty.CostWith(0, joins: false, centre, visit.Timing);
                    if (cost < leastCost)
                    {
                        cheapest = empty.With(0, joins: false, centre, visit);
                        leastCost = cost;
                    }
                }
            }
        }
        return cheapest;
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

    /// <summary>Open sites of which no two can be watched from one orbit, chosen greedily by their dwell.</summary>
    private List<int> SitesWithSeparateOrbits()
    {
        List<int> separate = [];
        HashSet<int> takenCentres = [];
        foreach (var site in OpenSites.OrderByDescending(site => Problem.Places[site].Dwell))
        {
            if (takenCentres.Overlaps(Centres[site]))
                continue;
            separate.Add(site);
            takenCentres.UnionWith(Centres[site]);
        }
        return separate;
    }

    /// <summary>
    /// An orbit costs at least its dwell and half of each of its two hops, which lead to other orbits or to the
    /// vehicle's start. A sortie's fixed cost is spread over the longest that it can last.
    /// </summary>
    private double LeastCostOfOrbit(int site, List<int> separate)
    {
        var shortestHops = separate
            .Where(other => other != site)
            .Select(other => Math.Max(0, SightMetres[site][other] - FarthestCentre(site) - FarthestCentre(other)))
            .Order()
            .Take(2)
            .ToList();

        double CostFor(VehicleStart start)
        {
            var airframe = start.Airframe;
            var hopToStart = Centres[site].Min(centre => Metres[centre][start.Node]);
            var metres = shortestHops.Concat([hopToStart, hopToStart]).Order().Take(2).Average();
            var seconds = Problem.Places[site].Dwell + metres / airframe.Speed;
            return seconds * (airframe.CostPerSecond + airframe.FixedCost / airframe.Endurance);
        }
        return Starts.Distinct().Min(CostFor);
    }

    /// <summary>How far from a site the centre of its orbit can be, in metres.</summary>
    private double FarthestCentre(int site) => SightMetres[site][Centres[site][^1]];

    private string WhyLeftOut(int site)
    {
        if (_soloSorties[site] is not null)
            return "the vehicles cannot fit it in beside the other sites";
        if (Visits[site].Length == 0)
            return "none of its windows is as long as its dwell time";
        if (Centres[site].Length == 0)
            return Closed.ReasonFor(site)!;

        var atAnyTime = new SiteVisit(site, DurationSegment.Empty with { BusySeconds = Problem.Places[site].Dwell });
        if (CheapestSoloSortie(site, EmptySortieOfEachType(), [atAnyTime]) is not null)
            return "no vehicle can be there within its windows";
        if (_situation.Blocked.Any(hop => hop.To == site))
            return "the way to it is blocked";
        if (CheapestSoloSortie(site, EmptySortiesWithoutBatteries(), [atAnyTime]) is not null)
            return "no vehicle's battery lasts there, for its dwell time and back";
        return Closed.ReasonFor(site) ?? WhyOutOfRange(site);
    }

    /// <summary>For telling a battery's limit from a range: the vehicles that are left, as if none had one.</summary>
    private Sortie[] EmptySortiesWithoutBatteries() =>
        [
            .. Enumerable
                .Range(0, _fixedSteps.Length)
                .Where(vehicle => !_situation.Tracks[vehicle].IsOut && double.IsFinite(Problem.BatterySeconds(vehicle)))
                .Where(vehicle => _situation.Tracks[vehicle].Fixed == 1 || Vehicles.Contains(vehicle))
                .Select(vehicle => StartOf(vehicle, Problem.Vehicles[vehicle]))
                .Distinct()
                .Select(start => new Sortie(this, start, [])),
        ];

    private string WhyOutOfRange(int site)
    {
        const string OutOfRange = "it is out of range of every vehicle that is left";
        if (!Problem.HasFence)
            return OutOfRange;
        if (Problem.Vehicles.All(airframe => Closed.Contains(airframe.Base)))
            return "every vehicle's base is outside the fence";
        var isDetour = Starts.Any(start => Metres[start.Node][site] > SightMetres[start.Node][site]);
        return isDetour ? $"{OutOfRange}, by the ways that the fence allows" : OutOfRange;
    }
}
