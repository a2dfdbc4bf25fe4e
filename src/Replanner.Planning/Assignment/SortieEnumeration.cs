namespace Replanner.Planning.Assignment;

/// <summary>
/// For a small assignment, the cheapest sortie of each type of vehicle for every set of sites that it can watch. An
/// optimal cover of these is an optimal plan.
/// </summary>
/// <remarks>
/// A labelling algorithm: sorties grow stop by stop, and one that cannot get home, or that another dominates, grows no
/// further. A set of sites is a bit mask over the open sites.
/// </remarks>
internal sealed class SortieEnumeration
{
    // Beyond any of these, the assignment is too large.
    public const int MaxSites = 24;
    private const int MaxStops = 4000;
    private const int MaxExtensions = 3_000_000;
    private const int MaxSorties = 60_000;

    private readonly AssignmentInstance _instance;
    private readonly Deadline _deadline;
    private readonly List<StopOption> _stops;
    private readonly List<Sortie> _sorties = [];
    private int _extensions;

    private SortieEnumeration(AssignmentInstance instance, Deadline deadline)
    {
        _instance = instance;
        _deadline = deadline;
        var centres = instance.Problem.Sites.Where(site => !instance.Closed.Contains(site));
        var stops = centres.SelectMany(centre => StopsAt(centre, firstBit: 0, visits: [], sites: 0));
        _stops = [.. stops.Take(MaxStops)];
    }

    /// <summary>Null if there are too many.</summary>
    public static List<Sortie>? TryList(AssignmentInstance instance, Deadline deadline) =>
        instance.OpenSites.Length > MaxSites || !instance.AreSolosCheapest
            ? null
            : new SortieEnumeration(instance, deadline).TryListAll();

    private List<Sortie>? TryListAll()
    {
        if (_stops.Count == MaxStops)
            return null;
        foreach (var start in _instance.Starts.Distinct())
        {
            if (!TryAddSortiesFrom(start))
                return null;
        }
        return _sorties;
    }

    private bool TryAddSortiesFrom(VehicleStart start)
    {
        // Labels by their number of sites. A stop adds at least one, so a layer is complete before it is extended.
        var layers = new Dictionary<State, List<Label>>[_instance.OpenSites.Length + 1];
        for (var count = 0; count < layers.Length; count++)
            layers[count] = [];
        layers[0][new State(Sites: 0, start.Node)] = [new Label(Before: null, Stop: null, start.Elapsed, Seconds: 0)];

        var quickestBySites = new Dictionary<int, Label>();
        foreach (var (state, labels) in layers.SelectMany(layer => layer))
        {
            foreach (var label in labels)
            {
                _extensions += _stops.Count;
                var isTooLarge = _extensions > MaxExtensions || _sorties.Count + quickestBySites.Count > MaxSorties;
                if (isTooLarge || _deadline.HasPassed)
                    return false;
                Extend(start.Airframe, state, label, layers, quickestBySites);
            }
        }

        _sorties.AddRange(quickestBySites.Values.Select(label => new Sortie(_instance, start, [.. label.Stops])));
        return true;
    }

    /// <summary>Tries each stop that watches only new sites as the next after a label.</summary>
    private void Extend(
        Airframe airframe,
        State state,
        Label label,
        Dictionary<State, List<Label>>[] layers,
        Dictionary<int, Label> quickestBySites
    )
    {
        foreach (var (stop, stopSites) in _stops)
        {
            if ((stopSites & state.Sites) != 0)
                continue;

            var timing = label.Timing.Then(_instance.Metres(state.Node, stop.Centre) / airframe.Speed, stop.Timing);
            var flightHome = _instance.Metres(stop.Centre, airframe.Base) / airframe.Speed;
            var seconds = timing.Then(flightHome, DurationSegment.Empty).MinSeconds;
            if (!timing.IsFeasible || seconds > airframe.Endurance)
                continue;

            var sites = state.Sites | stopSites;
            var extended = new Label(label, stop, timing, seconds);
            if (!AddUnlessDominated(layers[int.PopCount(sites)], new State(sites, stop.Centre), extended))
                continue;
            if (!quickestBySites.TryGetValue(sites, out var quickest) || seconds < quickest.Seconds)
                quickestBySites[sites] = extended;
        }
    }

    private static bool AddUnlessDominated(Dictionary<State, List<Label>> layer, State state, Label label)
    {
        if (!layer.TryGetValue(state, out var rivals))
        {
            rivals = [];
            layer[state] = rivals;
        }

        foreach (var rival in rivals)
        {
            if (rival.Dominates(label))
                return false;
        }
        rivals.RemoveAll(label.Dominates);
        rivals.Add(label);
        return true;
    }

    /// <summary>Every stop at a centre that adds to these visits some of the open sites from a bit on.</summary>
    private IEnumerable<StopOption> StopsAt(int centre, int firstBit, SiteVisit[] visits, int sites)
    {
        for (var bit = firstBit; bit < _instance.OpenSites.Length; bit++)
        {
            var site = _instance.OpenSites[bit];
            if (_instance.SightMetres(site, centre) > _instance.Problem.SensorRadius)
                continue;

            var moreSites = sites | (1 << bit);
            foreach (var visit in _instance.Visits[site])
            {
                SiteVisit[] moreVisits = [.. visits, visit];
                yield return new StopOption(new Stop(centre, moreVisits), moreSites);
                foreach (var larger in StopsAt(centre, bit + 1, moreVisits, moreSites))
                    yield return larger;
            }
        }
    }

    private readonly record struct StopOption(Stop Stop, int Sites);

    /// <summary>The sites that a partial sortie has watched, and where it is.</summary>
    private readonly record struct State(int Sites, int Node);

    /// <summary>A partial sortie.</summary>
    /// <param name="Before">The same without its last stop.</param>
    /// <param name="Stop">Its last stop.</param>
    /// <param name="Timing">Until the end of that stop.</param>
    /// <param name="Seconds">Its time in the air if it goes home from there.</param>
    private sealed record Label(Label? Before, Stop? Stop, DurationSegment Timing, double Seconds)
    {
        public IEnumerable<Stop> Stops => Before?.Stops.Append(Stop!) ?? [];

        public bool Dominates(Label other) =>
            Timing.BusySeconds <= other.Timing.BusySeconds
            && Timing.EarliestEnd <= other.Timing.EarliestEnd
            && Timing.LatestStart >= other.Timing.LatestStart;
    }
}
