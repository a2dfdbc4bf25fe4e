using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Fleet;

/// <summary>What one vehicle can do on a full charge, in the forecast wind. It errs on the side of the guard.</summary>
internal sealed class Battery(Aircraft aircraft, FleetGround ground)
{
    /// <summary>The standard deviations of the error that all hops share, which an endurance allows for.</summary>
    private const double SharedDeviations = 3;

    private readonly EnergyModel _model = aircraft.Model;
    private readonly GroundPaths _paths = new(ground.Ground, aircraft.Model, ground.Stations);

    /// <summary>How many times more than in still air a round trip costs at most: straight upwind and back.</summary>
    private double WindPenalty => Math.Max(1, _model.Cruise.RoundTripFactorAlong(ground.Wind.Speed));

    /// <summary>
    /// How much further it could at least go, on a round trip along a way from a station. Negative if the way is too
    /// long, and then it is too long by at least as much.
    /// </summary>
    public double SpareMetres(List<WayPoint> way)
    {
        var roundTrip = 0.0;
        for (var i = 1; i < way.Count; i++)
            roundTrip += _paths.Cost(way[i - 1], way[i], ground.Wind) + _paths.Cost(way[i], way[i - 1], ground.Wind);

        var spare = UsableEnergy(ground.Ground.HeightOf(way[^1].Node)) - roundTrip * (1 + _model.Uncertainty);
        var mostForOneMetreMore = _model.CruiseCost(metres: 2) * WindPenalty * (1 + _model.Uncertainty);
        return spare / mostForOneMetreMore;
    }

    /// <summary>The seconds that it can stay in the air, flying or hovering, if it climbs to so many metres.</summary>
    public double Endurance(double height)
    {
        var perSecond = Math.Max(_model.CruiseCost(metres: _model.Speed), _model.HoverCost(seconds: 1));
        var allowance = (1 + _model.Uncertainty) * (1 + SharedDeviations * _model.SharedUncertainty) * WindPenalty;
        return Math.Max(0, UsableEnergy(height) / (perSecond * allowance));
    }

    /// <summary>The Wh that are left for level flight at a height.</summary>
    private double UsableEnergy(double height)
    {
        var upAndDown =
            _model.TakeOffWh
            + Math.Max(0, height) * _model.ClimbWhPerMetre
            + _model.LandingWh
            + 2 * _model.HoverCost(_model.StopSeconds);
        return aircraft.Capacity - ground.Safety.Reserve - upAndDown;
    }
}
