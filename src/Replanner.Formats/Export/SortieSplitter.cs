using Replanner.Api;

namespace Replanner.Formats.Export;

/// <summary>
/// Cuts a flight into sorties with a full recharge between them. Nothing guards an exported sortie, so each hop is
/// counted at the most that it can cost in the forecast wind.
/// </summary>
internal sealed class SortieSplitter
{
    private readonly PlannedFlight _flight;
    private readonly List<List<FlightStop>> _sorties;

    // The Wh above the reserve that the last sortie has not spent yet.
    private double _energyLeft;

    private SortieSplitter(PlannedFlight flight)
    {
        _flight = flight;
        _sorties =
        [
            [flight.Stops[0]],
        ];
        _energyLeft = flight.UsableEnergy;
    }

    private int Here => _sorties[^1][^1].Node;

    /// <summary>Each sortie begins where the one before it ends. One that cannot be cut may be too long.</summary>
    /// <param name="flight">What to cut.</param>
    /// <param name="mayLeaveRoute">
    /// Whether the vehicle may fly home from any stop and come back. Otherwise it recharges only where its route passes
    /// a station.
    /// </param>
    public static List<List<FlightStop>> Split(PlannedFlight flight, bool mayLeaveRoute)
    {
        if (!flight.Aircraft.HasBattery)
        {
            return
            [
                [.. flight.Stops],
            ];
        }

        var splitter = new SortieSplitter(flight);
        for (var next = 1; next < flight.Stops.Count; next++)
        {
            if (splitter.NeedsRechargeBefore(next, mayLeaveRoute))
                splitter.Recharge();
            splitter.FlyTo(flight.Stops[next]);
        }
        return splitter._sorties;
    }

    private bool NeedsRechargeBefore(int next, bool mayLeaveRoute)
    {
        var hasTakenOff = _sorties[^1].Count > 1;
        if (!hasTakenOff)
            return false;
        if (!mayLeaveRoute)
            return _flight.Model.IsDepot(Here) && CostToNextStation(next) > _energyLeft;

        var stop = _flight.Stops[next];
        var wayHome = _flight.WayHomeFrom(stop.Node)?.WorstCost ?? 0;
        return WorstCost(Here, stop) + wayHome > _energyLeft;
    }

    private double CostToNextStation(int next)
    {
        var cost = 0.0;
        for (var i = next; i < _flight.Stops.Count; i++)
        {
            cost += WorstCost(_flight.Stops[i - 1].Node, _flight.Stops[i]);
            if (_flight.Model.IsDepot(_flight.Stops[i].Node))
                break;
        }
        return cost;
    }

    private void Recharge()
    {
        if (_flight.WayHomeFrom(Here) is not { } way)
            return;
        foreach (var node in way.Nodes)
            FlyTo(new FlightStop(node));
        _sorties.Add([new FlightStop(Here)]);
        _energyLeft = _flight.Model.Spare(_flight.Aircraft.Capacity);
    }

    private void FlyTo(FlightStop stop)
    {
        // The way home to recharge may have ended at the route's next stop.
        if (stop == new FlightStop(Here))
            return;
        _energyLeft -= WorstCost(Here, stop);
        _sorties[^1].Add(stop);
    }

    private double WorstCost(int from, FlightStop to) => _flight.Hop(from, to)?.Cost.Max ?? 0;
}
