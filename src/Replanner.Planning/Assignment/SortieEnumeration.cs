namespace Replanner.Planning.Assignment;

/// <summary>
/// For a small assignment, the cheapest sortie of each type of vehicle for every set of sites that it can watch. Sorties grow orbit by orbit;
/// one that cannot get home, or that another beats in all three of its times, grows no further. A cover of these that is optimal is truly so.
/// </summary>
internal static class SortieEnumeration
{
    private const int MostSites = 24,
        MostOrbits = 4000,
        MostTries = 3_000_000,
        MostSorties = 60_000;

    /// <summary>Null if there are too many.</summary>
    public static List<Sortie>? TryList(AssignmentInstance instance, Deadline deadline)
    {
        if (instance.OpenSites.Length > MostSites)
            return null;
        var orbits = instance
            .Problem.Sites.SelectMany(centre => Orbits(instance, centre, 0, [], 0))
            .Take(MostOrbits)
            .ToList();
        var (all, tries) = (new List<Sortie>(), 0);
        foreach (var outset in instance.Starts.Distinct())
        {
            var (frame, cheapest) = (outset.Airframe, new Dictionary<int, Label>());
            var layers = instance
                .OpenSites.Append(0)
                .Select(_ => new Dictionary<(int Sites, int At), List<Label>>())
                .ToArray();
            layers[0][(0, outset.Node)] = [new Label(null, null, outset.Elapsed, 0)];
            foreach (
                var ((sites, at), label) in layers
                    .SelectMany(layer => layer)
                    .SelectMany(same => same.Value.Select(label => (same.Key, label)))
            )
            {
                if (
                    (tries += orbits.Count) > MostTries
                    || orbits.Count == MostOrbits
                    || all.Count + cheapest.Count > MostSorties
                    || deadline.HasPassed
                )
                {
                    return null;
                }

                foreach (var (stop, more) in orbits.Where(orbit => (orbit.Sites & sites) == 0))
                {
                    var timing = label.Timing.Then(instance.Metres[at][stop.Centre] / frame.Speed, stop.Timing);
                    var seconds = timing
                        .Then(instance.Metres[stop.Centre][frame.Base] / frame.Speed, DurationSegment.Empty)
                        .MinSeconds;
                    if (!timing.IsFeasible || seconds > frame.Endurance)
                        continue;
                    var (layer, grown) = (layers[int.PopCount(sites | more)], new Label(label, stop, timing, seconds));
                    var rivals = layer.TryGetValue((sites | more, stop.Centre), out var known)
                        ? known
                        : layer[(sites | more, stop.Centre)] = [];
                    if (rivals.Exists(rival => rival.Beats(grown)))
                        continue;
                    rivals.RemoveAll(grown.Beats);
                    rivals.Add(grown);
                    if (!(cheapest.GetValueOrDefault(sites | more)?.Seconds <= seconds))
                        cheapest[sites | more] = grown;
                }
            }
            all.AddRange(cheapest.Values.Select(label => new Sortie(instance, outset, [.. label.Stops])));
        }
        return all;
    }

    /// <summary>Every choice of further sites, each with a window, for an orbit.</summary>
    private static IEnumerable<(Stop Stop, int Sites)> Orbits(
        AssignmentInstance instance,
        int centre,
        int from,
        SiteVisit[] turns,
        int sites
    ) =>
        instance
            .OpenSites.Index()
            .Skip(from)
            .Where(site => instance.Metres[site.Item][centre] <= instance.Problem.SensorRadius)
            .SelectMany(site =>
                instance
                    .Visits[site.Item]
                    .SelectMany(turn =>
                        Orbits(instance, centre, site.Index + 1, [.. turns, turn], sites | 1 << site.Index)
                            .Prepend((new Stop(centre, [.. turns, turn]), sites | 1 << site.Index))
                    )
            );

    private sealed record Label(Label? Before, Stop? Stop, DurationSegment Timing, double Seconds)
    {
        public IEnumerable<Stop> Stops => Before?.Stops.Append(Stop!) ?? [];

        public bool Beats(Label other) =>
            Timing.BusySeconds <= other.Timing.BusySeconds
            && Timing.EarliestEnd <= other.Timing.EarliestEnd
            && Timing.LatestStart >= other.Timing.LatestStart;
    }
}
