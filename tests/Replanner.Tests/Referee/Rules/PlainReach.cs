namespace Replanner.Tests.Referee;

/// <summary>What a vehicle can reach beyond doubt: on straight, clear lines, with energy to spare.</summary>
internal sealed class PlainReach(World world, Vehicle vehicle)
{
    /// <summary>Over the mean cost: more than a hop's own error, the shared one and an uncertain wind add.</summary>
    private const double CautionFactor = 1.7;

    /// <summary>A landing site within reach without touching the reserve, or null.</summary>
    public string? FindLandingSite()
    {
        var costs = FirstHops().ToDictionary(place => place, place => CostWh(vehicle.Position, world.Places[place]));
        HashSet<string> settled = [];
        while (settled.Count < costs.Count)
        {
            var (place, cost) = costs.Where(entry => !settled.Contains(entry.Key)).MinBy(entry => entry.Value);
            if (world.LandingSites.Contains(place))
                return CanAfford(cost, world.ReserveWh) ? place : null;
            settled.Add(place);
            foreach (var next in Stops().Where(next => IsPlainHop(place, next)))
            {
                var onward = cost + CostWh(world.Places[place], world.Places[next]);
                costs[next] = Math.Min(onward, costs.GetValueOrDefault(next, onward));
            }
        }
        return null;
    }

    /// <summary>Whether it can fly out of the zone, even against the wind. The reserve is there for this.</summary>
    public bool CanLeaveZone()
    {
        var groundSpeed = vehicle.Profile.Model.CruiseSpeedMps - world.Wind.Length;
        var seconds = world.Airspace.ShortestExitM(vehicle.Position) / groundSpeed;
        return CanAfford(seconds * vehicle.Profile.CruiseWhPerSecond, keptWh: 0);
    }

    private bool CanAfford(double meanWh, double keptWh)
    {
        var model = vehicle.Profile.Model;
        var neededWh = CautionFactor * (meanWh + model.TakeOffWh + model.LandingWh) + keptWh;
        return !vehicle.Profile.HasBattery || vehicle.EnergyWh > neededWh;
    }

    private double CostWh(Point from, Point to) =>
        world.SecondsToFly(from, to, vehicle.Profile.Model.CruiseSpeedMps) * vehicle.Profile.CruiseWhPerSecond;

    /// <summary>Along edges a way may lead over any node. In free flight only a direct one is plain.</summary>
    private IEnumerable<string> Stops() => world.IsAlongEdges ? world.Places.Keys : world.LandingSites;

    /// <summary>Between two nodes, a closed hop from the last one may be meant to shut the way from here too.</summary>
    private IEnumerable<string> FirstHops()
    {
        if (world.IsAlongEdges)
            return [vehicle.LastNode];
        var from = world.PlaceAt(vehicle.Position) ?? vehicle.LastNode;
        return Stops()
            .Where(site => !world.ClosedHops.Contains((from, site)) && MayCross(from, site))
            .Where(site => world.Airspace.IsPlainlyClear(vehicle.Position, world.Places[site]));
    }

    /// <summary>A recon flies only the crossings that its mission lists.</summary>
    private bool MayCross(string from, string to)
    {
        bool Joins(V1.ReconEdge edge) =>
            (edge.From == from && edge.To == to) || (edge.BothWays && edge.From == to && edge.To == from);
        return from == to || world.Spec.Recon?.Edges.Any(Joins) != false;
    }

    private bool IsPlainHop(string from, string to) =>
        world.IsOpenHop(from, to) && world.Airspace.IsPlainlyClear(world.Places[from], world.Places[to]);
}
