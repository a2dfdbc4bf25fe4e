using Replanner.Planning.Fleet;

namespace Replanner.Planning.Assignment;

/// <summary>
/// Generates good sorties by ruin and recreate: some neighbouring sites, or a whole sortie, are taken out and put back
/// where they cost least. It wants the most sites first, then the fewest changes to sorties under way, then the least
/// cost. Sorties under way keep the sites that they have.
/// </summary>
internal sealed class SortieSearch(AssignmentInstance instance)
{
    /// <summary>About the most sites that one ruin takes out, and the most missing ones that it tries again.</summary>
    private const int MaxRemoved = 14;
    private const int NeighboursPerSite = 4 * MaxRemoved;

    // The most sorties that are remembered for the set cover, and the most sites in them all; the latest are kept.
    private const int MaxSeen = 15_000;
    private const int MaxSeenVisits = 300_000;
    private const double BytesPerSeenVisit = 70;

    // How often a ruin takes out a whole sortie, how often it spares a neighbour, and how often an insertion overlooks
    // a part of the fixed cost.
    private const int WholeSortieOneIn = 8;
    private const int SpareNeighbourOneIn = 3;
    private const int DiscountOneIn = 10;

    /// <summary>The chance that an insertion skips a position that would be the best so far.</summary>
    private const double BlinkRate = 0.02;

    /// <summary>The first temperature at a heat of 1, as a share of the mean cost of a site.</summary>
    private const double TemperaturePerSiteCost = 0.5;

    /// <summary>The last temperature over the first.</summary>
    private const double Cooling = 0.02;

    // The work that each step is counted as, in the units of Effort.
    private const double RoundBaseWork = 10;
    private const double RoundSitesPerWork = 25;
    private const double InsertionBaseWork = 1;
    private const double PositionsPerWork = 90;

    /// <summary>The penalty for changing a sortie under way, and the unit of that for missing a site.</summary>
    private readonly double _penalty = instance.CostCeiling;
    private readonly int[]?[] _neighbours = new int[instance.Problem.NodeCount][];

    private enum InsertionOrder
    {
        DearestFirst,
        MostUrgentFirst,
        Random,
    }

    /// <summary>
    /// The best sorties, by vehicle, and others that were tried. With no work it only puts in the sites that are
    /// missing.
    /// </summary>
    public (Sortie[] Sorties, IEnumerable<Sortie> Seen) Improve(
        Sortie[] start,
        double work,
        double heat,
        ulong seed,
        Deadline deadline
    )
    {
        var (best, seen) = Chains.Best(
            seed,
            deadline,
            random => new Chain(this, instance, start, random, deadline).Run(new Effort(work, deadline), heat),
            result => -result.Best.Cost,
            BytesPerSeenVisit * MaxSeenVisits
        );
        return (best.Sorties, seen);
    }

    /// <summary>The open sites nearest to one, itself included.</summary>
    private int[] NeighboursOf(int site) =>
        _neighbours[site] ??= [
            .. instance.OpenSites.OrderBy(other => instance.SightMetres(site, other)).Take(NeighboursPerSite),
        ];

    /// <param name="Sorties">By vehicle.</param>
    /// <param name="Missing">The open sites that none of them watches.</param>
    /// <param name="Cost">With the penalties.</param>
    private readonly record struct Solution(Sortie[] Sorties, int[] Missing, double Cost);

    /// <summary>A vehicle, the arguments of <see cref="Sortie.With"/> for its sortie, and what that adds.</summary>
    private readonly record struct Insertion(
        int Vehicle,
        int Index,
        bool Joins,
        int Centre,
        SiteVisit Visit,
        double Cost
    )
    {
        public static Insertion None => new() { Vehicle = -1, Cost = double.PositiveInfinity };

        public bool Exists => Vehicle >= 0;
    }

    /// <summary>One thread's run of the search.</summary>
    private sealed class Chain(
        SortieSearch search,
        AssignmentInstance instance,
        Sortie[] start,
        SeededRandom random,
        Deadline deadline
    )
    {
        private static readonly InsertionOrder[] Orders = Enum.GetValues<InsertionOrder>();

        /// <summary>The sites of sorties under way, which are never taken out.</summary>
        private readonly HashSet<int> _locked =
        [
            .. start.Where(sortie => sortie.Start.IsUnderWay).SelectMany(sortie => sortie.Sites),
        ];
        private readonly int[] _visitsAtStart = [.. start.Select(sortie => sortie.VisitCount)];
        private readonly bool[] _isFirstOfType = FirstOfEachType(instance.Starts);
        private readonly Queue<Sortie> _seen = [];
        private readonly Grace _grace = new(deadline);
        private int _seenVisits;
        private double _work;

        public (Solution Best, IEnumerable<Sortie> Seen) Run(Effort effort, double heat)
        {
            int[] unassigned = [.. instance.OpenSites.Except(start.SelectMany(sortie => sortie.Sites))];
            var current = Recreate([.. start], unassigned, stillMissing: [], isNoisy: false);
            var best = current;
            if (effort.Work <= 0 || instance.OpenSites.Length <= _locked.Count)
                return (best, _seen);

            var totalCost = current.Sorties.Sum(sortie => sortie.Cost);
            var firstTemperature = heat * (TemperaturePerSiteCost * totalCost / instance.OpenSites.Length);
            _work = 0;
            for (var progress = effort.Progress(_work); progress < 1; progress = effort.Progress(_work))
            {
                var candidate = RuinAndRecreate(current);
                _work += RoundBaseWork + instance.OpenSites.Length / RoundSitesPerWork;
                if (!random.Accepts(current.Cost - candidate.Cost, firstTemperature * Math.Pow(Cooling, progress)))
                    continue;

                RememberNewSorties(current, candidate);
                current = candidate;
                if (candidate.Cost < best.Cost)
                    best = candidate;
            }
            return (best, _seen);
        }

        private static bool[] FirstOfEachType(VehicleStart[] starts)
        {
            HashSet<VehicleStart> types = [];
            return Array.ConvertAll(starts, types.Add);
        }

        private void RememberNewSorties(Solution before, Solution after)
        {
            for (var vehicle = 0; vehicle < after.Sorties.Length; vehicle++)
            {
                var sortie = after.Sorties[vehicle];
                if (sortie != before.Sorties[vehicle] && sortie.Stops.Length > 0)
                {
                    _seen.Enqueue(sortie);
                    _seenVisits += sortie.VisitCount;
                }
            }
            while (_seen.Count > MaxSeen || _seenVisits > MaxSeenVisits)
                _seenVisits -= _seen.Dequeue().VisitCount;
        }

        private Solution RuinAndRecreate(Solution current)
        {
            var removed = ChooseSitesToRemove(current.Sorties);
            var ruined = Array.ConvertAll(current.Sorties, sortie => sortie.Without(removed.Contains));
            var retried = current.Missing.OrderBy(_ => random.NextShare()).Take(MaxRemoved);
            int[] sites = [.. removed.Union(retried)];
            return Recreate(ruined, sites, stillMissing: current.Missing.Except(sites), isNoisy: true);
        }

        /// <summary>
        /// A random site with most of its nearest neighbours, or with its whole sortie and some of them.
        /// </summary>
        private HashSet<int> ChooseSitesToRemove(Sortie[] sorties)
        {
            var site = random.Pick(instance.OpenSites);
            var neighbours = search.NeighboursOf(site);
            var takesWholeSortie = random.Next(WholeSortieOneIn) == 0;
            var count = random.Next(MaxRemoved);

            IEnumerable<int> chosen;
            if (takesWholeSortie && Array.Find(sorties, sortie => sortie.Sites.Contains(site)) is { } whole)
                chosen = whole.Sites.Concat(neighbours.Take(count));
            else
                chosen = neighbours.Where((_, i) => i == 0 || random.Next(SpareNeighbourOneIn) > 0).Take(2 + count);
            return [.. chosen.Where(other => !_locked.Contains(other))];
        }

        /// <summary>Inserts sites one by one, each where it costs least.</summary>
        /// <param name="sorties">Changed in place.</param>
        /// <param name="sites">The sites to insert.</param>
        /// <param name="stillMissing">Those that are in no sortie and are not tried now.</param>
        /// <param name="isNoisy">Whether an insertion may, at random, miss the best position.</param>
        private Solution Recreate(Sortie[] sorties, int[] sites, IEnumerable<int> stillMissing, bool isNoisy)
        {
            var order = random.Pick(Orders);
            List<int> missing = [.. stillMissing];
            foreach (var site in sites.OrderBy(site => SortKey(order, site)))
            {
                // When the time is up the first solution is finished in haste, and a later one is given up.
                var workBefore = _work;
                var isInserted = _grace.IsSpent
                    ? !isNoisy && HastyInsertion.TryInsert(instance, sorties, site)
                    : TryInsert(sorties, site, isNoisy);
                _grace.Spend(_work - workBefore);
                if (!isInserted)
                    missing.Add(site);
            }
            return new Solution(sorties, [.. missing], PenalisedCost(sorties, missing.Count));
        }

        private double SortKey(InsertionOrder order, int site) =>
            order switch
            {
                InsertionOrder.DearestFirst => -instance.SoloSortie(site)!.Cost,
                InsertionOrder.MostUrgentFirst => instance.Visits[site][^1].Timing.LatestStart,
                _ => random.NextShare(),
            };

        private double PenalisedCost(Sortie[] sorties, int missing)
        {
            var changed = 0;
            for (var vehicle = 0; vehicle < sorties.Length; vehicle++)
            {
                if (sorties[vehicle].Start.IsUnderWay && !IsUnchanged(sorties[vehicle], vehicle))
                    changed++;
            }

            // Missing one site must weigh more than changing every sortie.
            var missingWeight = _locked.Count > 0 || changed > 0 ? sorties.Length + 1.0 : 1;
            return sorties.Sum(sortie => sortie.Cost) + search._penalty * (changed + missingWeight * missing);
        }

        /// <summary>For a sortie under way, which can only gain sites.</summary>
        private bool IsUnchanged(Sortie sortie, int vehicle) => sortie.VisitCount == _visitsAtStart[vehicle];

        private bool TryInsert(Sortie[] sorties, int site, bool isNoisy)
        {
            int[] candidates = [site, random.Pick(instance.Centres[site]), instance.SoloSortie(site)!.Stops[0].Centre];
            int[] centres = [.. candidates.Distinct()];

            // Now and then a fixed cost is discounted, or a large vehicle would never be tried for many small sorties.
            var discount = isNoisy && random.Next(DiscountOneIn) == 0 ? random.NextShare() : 0;

            var best = Insertion.None;
            VehicleStart? lastUnused = null;
            for (var vehicle = 0; vehicle < sorties.Length; vehicle++)
            {
                var sortie = sorties[vehicle];
                if (IsOutOfRange(sortie.Start, site))
                    continue;

                // An insertion is judged by what it adds to this.
                var baseline = sortie.Cost;
                if (sortie.IsUnused)
                {
                    // Unused vehicles of one type are all alike.
                    if (!_isFirstOfType[vehicle] && sortie.Start == lastUnused)
                        continue;
                    lastUnused = sortie.Start;
                    baseline += discount * sortie.Start.Airframe.FixedCost;
                }
                else if (sortie.Start.IsUnderWay && IsUnchanged(sortie, vehicle))
                {
                    baseline -= search._penalty;
                }

                FindCheaperInsertion(sortie, vehicle, site, centres, baseline, isNoisy, ref best);
                _work += (1 + sortie.Stops.Length) * centres.Length * instance.Visits[site].Length / PositionsPerWork;
            }

            _work += InsertionBaseWork;
            if (best.Exists)
                sorties[best.Vehicle] = sorties[best.Vehicle].With(best.Index, best.Joins, best.Centre, best.Visit);
            return best.Exists;
        }

        /// <summary>A quick test. A vehicle at its base must fly both ways, and one under way at least back.</summary>
        private bool IsOutOfRange(VehicleStart vehicle, int site)
        {
            var airframe = vehicle.Airframe;
            var reach = airframe.Endurance * airframe.Speed / (vehicle.IsUnderWay ? 1 : 2);
            return instance.SightMetres(site, airframe.Base) - instance.Problem.SensorRadius > reach;
        }

        /// <summary>Tries a site from each stop of a sortie that can see it, and from a new stop in each gap.</summary>
        private void FindCheaperInsertion(
            Sortie sortie,
            int vehicle,
            int site,
            int[] centres,
            double baseline,
            bool isNoisy,
            ref Insertion best
        )
        {
            var radius = instance.Problem.SensorRadius;
            var visits = instance.Visits[site];

            void Try(int index, bool joins, int centre, ref Insertion best)
            {
                foreach (var visit in visits)
                {
                    var cost = sortie.CostWith(index, joins, centre, visit.Timing, best.Cost + baseline) - baseline;
                    if (cost < best.Cost && !Blinks(isNoisy))
                        best = new Insertion(vehicle, index, joins, centre, visit, cost);
                }
            }

            for (var index = 0; index <= sortie.Stops.Length; index++)
            {
                if (index < sortie.Stops.Length && instance.SightMetres(site, sortie.Stops[index].Centre) <= radius)
                    Try(index, joins: true, sortie.Stops[index].Centre, ref best);
                foreach (var centre in centres)
                    Try(index, joins: false, centre, ref best);
            }
        }

        private bool Blinks(bool isNoisy) => isNoisy && random.NextShare() < BlinkRate;
    }
}
