namespace Replanner.Planning.Assignment;

/// <summary>
/// No plan that watches all open sites costs less. It costs at least as much as any one site alone, and as the orbits
/// of some sites of which no two can share one.
/// </summary>
internal sealed class AssignmentBound
{
    // The work that each step is counted as, in the units of Effort.
    private const double HopsPerWork = 20;
    private const double WayRoundZonesWork = 20;

    private readonly AssignmentInstance _instance;
    private readonly VehicleStart[] _types;

    /// <summary>Open sites of which no two can be watched from one orbit.</summary>
    private readonly List<int> _separate = [];

    /// <summary>By site, for those: how far away the centre of its orbit can be, in metres.</summary>
    private readonly double[] _farthestCentre;

    private AssignmentBound(AssignmentInstance instance)
    {
        _instance = instance;
        _types = [.. instance.Starts.Distinct()];
        _farthestCentre = new double[instance.Problem.NodeCount];

        // They are chosen greedily by their dwell.
        var isTaken = new bool[instance.Problem.NodeCount];
        foreach (var site in instance.OpenSites.OrderByDescending(site => instance.Problem.Places[site].Dwell))
        {
            if (Array.Exists(instance.Centres[site], centre => isTaken[centre]))
                continue;
            _separate.Add(site);
            _farthestCentre[site] = instance.Centres[site].Max(centre => instance.SightMetres(site, centre));
            Array.ForEach(instance.Centres[site], centre => isTaken[centre] = true);
        }
    }

    /// <summary>The orbits that there is no time for are left out of the sum, which only weakens it.</summary>
    public static double Of(AssignmentInstance instance, Deadline deadline)
    {
        var bound = new AssignmentBound(instance);
        var grace = new Grace(deadline);
        var orbits = 0.0;
        foreach (var site in bound._separate.TakeWhile(_ => !grace.IsSpent))
            orbits += bound.LeastCostOfOrbit(site, grace);

        var dearestAlone = instance.OpenSites.Select(site => instance.SoloSortie(site)!.Cost).DefaultIfEmpty().Max();
        return instance.AreSolosCheapest ? Math.Max(dearestAlone, orbits) : orbits;
    }

    /// <summary>
    /// An orbit costs at least its dwell and half of each of its two hops, which lead to other orbits or to the
    /// vehicle's start. A sortie's fixed cost is spread over the longest that it can last.
    /// </summary>
    private double LeastCostOfOrbit(int site, Grace grace)
    {
        var (shortest, second) = ShortestHops(site);
        double Cost(Airframe airframe, double hopToStart)
        {
            var metres = (Math.Min(shortest, hopToStart) + Math.Min(second, hopToStart)) / 2;
            var seconds = _instance.Problem.Places[site].Dwell + metres / airframe.Speed;
            return seconds * (airframe.CostPerSecond + airframe.FixedCost / airframe.Endurance);
        }

        var centres = _instance.Centres[site];
        var least = double.PositiveInfinity;
        foreach (var start in _types)
        {
            // The way to the start matters only if a straight line there would be one of the two shortest hops.
            var hopToStart = Math.Max(0, _instance.SightMetres(site, start.Node) - _farthestCentre[site]);
            if (hopToStart < second && Cost(start.Airframe, hopToStart) < least)
            {
                hopToStart = centres.Min(centre => _instance.Metres(centre, start.Node));
                grace.Spend(centres.Length * (_instance.HasFence ? WayRoundZonesWork : 1 / HopsPerWork));
            }
            least = Math.Min(least, Cost(start.Airframe, hopToStart));
        }
        grace.Spend((_separate.Count + _types.Length) / HopsPerWork);
        return least;
    }

    /// <summary>
    /// The two shortest hops that could join a site's orbit to the others'; infinite if there is none.
    /// </summary>
    private (double Shortest, double Second) ShortestHops(int site)
    {
        var shortest = double.PositiveInfinity;
        var second = double.PositiveInfinity;
        foreach (var other in _separate)
        {
            if (other == site)
                continue;
            var hop = Math.Max(0, _instance.SightMetres(site, other) - _farthestCentre[site] - _farthestCentre[other]);
            second = Math.Min(second, Math.Max(shortest, hop));
            shortest = Math.Min(shortest, hop);
        }
        return (shortest, second);
    }
}
