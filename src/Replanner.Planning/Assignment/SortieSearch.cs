using Replanner.Planning.Fleet;

namespace Replanner.Planning.Assignment;

/// <summary>
/// Generates good sorties by ruin and recreate: some neighbouring sites, or a whole sortie, are taken out and put back where they cost least.
/// It wants the most sites first, then the fewest sorties under way changed, then the least cost. Those under way keep the sites that they have.
/// </summary>
internal sealed class SortieSearch(AssignmentInstance instance)
{
    private const int MostRemoved = 14,
        MostKept = 15_000;
    private const double Blink = 0.02,
        Cooling = 0.02;

    private readonly double _ceiling = instance.CostCeiling;
    private readonly int[]?[] _near = new int[instance.Problem.NodeCount][];

    /// <summary>The best sorties, by vehicle, and others that were tried. With no work it only puts in the sites that are missing.</summary>
    public (Sortie[] Sorties, IEnumerable<Sortie> Seen) Improve(
        Sortie[] start,
        double work,
        double heat,
        ulong seed,
        Deadline deadline
    )
    {
        var best = Chains.Best(
            seed,
            deadline,
            random => new Chain(this, instance, start, random).Run(new Effort(work, deadline), heat),
            result => -result.Cost
        );
        return (best.Sorties, best.Seen);
    }

    private int[] Near(int site) =>
        _near[site] ??= [.. instance.OpenSites.OrderBy(other => instance.Metres[site][other]).Take(4 * MostRemoved)];

    private sealed class Chain(SortieSearch search, AssignmentInstance instance, Sortie[] start, SeededRandom random)
    {
        private readonly HashSet<int> _locked =
        [
            .. start.Where(sortie => sortie.Start.IsUnderWay).SelectMany(sortie => sortie.Sites),
        ];
        private readonly int[] _turnsAtStart = [.. start.Select(TurnsOf)];
        private readonly bool[] _isFirstOfType =
        [
            .. instance.Starts.Select((outset, i) => Array.IndexOf(instance.Starts, outset) == i),
        ];
        private readonly Queue<Sortie> _seen = [];
        private double _work;

        public (Sortie[] Sorties, double Cost, IEnumerable<Sortie> Seen) Run(Effort effort, double heat)
        {
            var current = Recreate(
                [.. start],
                [.. instance.OpenSites.Except(start.SelectMany(sortie => sortie.Sites))]
            );
            var best = current;
            heat *= 0.5 * current.Sorties.Sum(sortie => sortie.Cost) / Math.Max(1, instance.OpenSites.Length);
            for (
                _work = 0;
                effort.Work > 0
                    && instance.OpenSites.Length > _locked.Count
                    && effort.Progress(_work) is < 1 and var progress;

            )
            {
                var removed = Ruin(current.Sorties);
                var changed = Recreate(
                    Array.ConvertAll(current.Sorties, sortie => sortie.Without(removed.Contains)),
                    [.. removed.Union(current.Missing.OrderBy(_ => random.NextShare()).Take(MostRemoved))],
                    current.Missing
                );
                _work += 10 + instance.OpenSites.Length / 25.0;
                if (!random.Accepts(current.Cost - changed.Cost, heat * Math.Pow(Cooling, progress)))
                    continue;
                foreach (
                    var sortie in changed.Sorties.Where(
                        (sortie, i) => sortie != current.Sorties[i] && sortie.Stops.Length > 0
                    )
                )
                {
                    _seen.Enqueue(sortie);
                }

                while (_seen.Count > MostKept)
                    _seen.Dequeue();
                (current, best) = (changed, changed.Cost < best.Cost ? changed : best);
            }
            return (best.Sorties, best.Cost, _seen);
        }

        private static int TurnsOf(Sortie sortie) => sortie.Stops.Sum(stop => stop.Visits.Length);

        private HashSet<int> Ruin(Sortie[] sorties)
        {
            var site = random.Pick(instance.OpenSites);
            var chosen =
                random.Next(8) == 0 && Array.Find(sorties, sortie => sortie.Sites.Contains(site)) is { } whole
                    ? whole.Sites.Concat(search.Near(site).Take(random.Next(MostRemoved)))
                    : search
                        .Near(site)
                        .Where((_, i) => i == 0 || random.Next(3) > 0)
                        .Take(2 + random.Next(MostRemoved));
            return [.. chosen.Where(other => !_locked.Contains(other))];
        }

        private (Sortie[] Sorties, int[] Missing, double Cost) Recreate(
            Sortie[] sorties,
            int[] sites,
            int[]? missingBefore = null
        )
        {
            var order = random.Next(3);
            int[] missing =
            [
                .. (missingBefore ?? []).Except(sites),
                .. sites
                    .OrderBy(site =>
                        order == 0 ? -instance.SoloSortie(site)!.Cost
                        : order == 1 ? instance.Visits[site][^1].Timing.LatestStart
                        : random.NextShare()
                    )
                    .Where(site => !Insert(sorties, site, missingBefore is not null)),
            ];
            var disturbed = sorties
                .Where((sortie, i) => sortie.Start.IsUnderWay && TurnsOf(sortie) != _turnsAtStart[i])
                .Count();
            return (
                sorties,
                missing,
                sorties.Sum(sortie => sortie.Cost)
                    + search._ceiling
                        * (disturbed + (_locked.Count > 0 || disturbed > 0 ? sorties.Length + 1.0 : 1) * missing.Length)
            );
        }

        private bool Insert(Sortie[] sorties, int site, bool blinks)
        {
            var (best, least) = (
                (Vehicle: -1, At: 0, Joins: false, Centre: 0, SiteVisit: default(SiteVisit)),
                double.PositiveInfinity
            );
            var (centres, metres) = (
                (int[])
                    [
                        .. new[]
                        {
                            site,
                            random.Pick(instance.Centres[site]),
                            instance.SoloSortie(site)!.Stops[0].Centre,
                        }.Distinct(),
                    ],
                instance.Metres[site]
            );

            // Now and then a fixed cost is overlooked, or a large vehicle would never be tried for many small sorties.
            var overlooked = blinks && random.Next(10) == 0 ? random.NextShare() : 0;
            for (var (vehicle, lastEmpty) = (0, default(VehicleStart)); vehicle < sorties.Length; vehicle++)
            {
                var sortie = sorties[vehicle];
                var (frame, isEmpty) = (sortie.Start.Airframe, sortie.Stops.Length == 0 && !sortie.Start.IsUnderWay);
                if (
                    metres[frame.Base] - instance.Problem.SensorRadius
                        > frame.Endurance * frame.Speed / (sortie.Start.IsUnderWay ? 1 : 2)
                    || (isEmpty && !_isFirstOfType[vehicle] && sortie.Start == lastEmpty)
                )
                {
                    continue;
                }

                lastEmpty = isEmpty ? sortie.Start : lastEmpty;
                var before =
                    sortie.Cost
                    + (isEmpty ? overlooked * frame.FixedCost : 0)
                    - (sortie.Start.IsUnderWay && TurnsOf(sortie) == _turnsAtStart[vehicle] ? search._ceiling : 0);
                void Try(int at, bool joins, int centre)
                {
                    foreach (var turn in instance.Visits[site])
                    {
                        if (
                            sortie.CostWith(at, joins, centre, turn.Timing) - before is var extra
                            && extra < least
                            && !(blinks && random.NextShare() < Blink)
                        )
                        {
                            (best, least) = ((vehicle, at, joins, centre, turn), extra);
                        }
                    }
                }
                for (var at = 0; at <= sortie.Stops.Length; at++)
                {
                    if (at < sortie.Stops.Length && metres[sortie.Stops[at].Centre] <= instance.Problem.SensorRadius)
                        Try(at, true, sortie.Stops[at].Centre);
                    foreach (var centre in centres)
                        Try(at, false, centre);
                }
                _work += (1 + sortie.Stops.Length) * centres.Length * instance.Visits[site].Length / 90.0;
            }
            if (best.Vehicle >= 0)
                sorties[best.Vehicle] = sorties[best.Vehicle].With(best.At, best.Joins, best.Centre, best.SiteVisit);
            _work += 1;
            return best.Vehicle >= 0;
        }
    }
}
