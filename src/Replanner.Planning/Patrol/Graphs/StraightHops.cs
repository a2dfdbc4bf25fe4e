using System.Runtime.CompilerServices;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Patrol.Graphs;

/// <summary>
/// The mean costs of hops if each ran straight over the plane. No hop costs less, and this takes one square root, so
/// searches use it to pass over most hops without finding their ways.
/// </summary>
internal sealed class StraightHops
{
    // In a wind above this share of the airspeed some courses cannot be flown, and the formula does not hold.
    private const double MostWindShare = 0.9;

    private readonly double _factor;
    private readonly double _climbPerMetre;
    private readonly double _airspeedSquared;
    private readonly Wind _wind;
    private readonly double _scale;
    private readonly Cruise? _overGround;

    public StraightHops(EnergyModel model, Correction correction)
    {
        var stillAirPerMetre = model.CruiseCost(1) * correction.Factor;
        _factor = correction.Factor;
        _climbPerMetre = model.ClimbWhPerMetre * correction.Factor;
        _airspeedSquared = model.Speed * model.Speed;
        LeastPerMetre = stillAirPerMetre * model.Cruise.LeastCostFactor(correction.Wind);
        if (model.OverGround is not null)
        {
            _overGround = model.Cruise;
            _wind = correction.Wind;
            _scale = stillAirPerMetre;
            return;
        }
        if (correction.Wind.Speed > MostWindShare * model.Speed)
        {
            _scale = LeastPerMetre / model.Speed;
            return;
        }

        _wind = correction.Wind;
        _scale = stillAirPerMetre * model.Speed / (_airspeedSquared - _wind.Speed * _wind.Speed);
    }

    /// <summary>With the wind behind.</summary>
    public double LeastPerMetre { get; }

    /// <summary>Infinite if there is no way.</summary>
    public double Between(in Terminal from, in Terminal to)
    {
        if (from.Region != to.Region)
            return double.PositiveInfinity;

        var cruise = CruiseCost(to.Entry.East - from.Exit.East, to.Entry.North - from.Exit.North);
        var rise = to.Entry.Height - from.Exit.Height;
        var climb = rise > 0 ? rise * _climbPerMetre : 0;
        return cruise + climb + _factor * (from.DepartureCost + to.ArrivalCost);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CruiseCost(double east, double north)
    {
        if (_overGround is not null)
            return CostOverGround(east, north);

        // The distance over the ground speed, from the wind triangle, with the root moved out of the denominator.
        var tailwind = _wind.East * east + _wind.North * north;
        var crosswind = _wind.East * north - _wind.North * east;
        var root = Math.Sqrt(_airspeedSquared * (east * east + north * north) - crosswind * crosswind);
        return _scale * (root - tailwind);
    }

    private double CostOverGround(double east, double north)
    {
        var length = Math.Sqrt(east * east + north * north);
        return length == 0 ? 0 : _scale * length * _overGround!.Value.CostFactor(_wind, east / length, north / length);
    }

    /// <summary>A node as the end of hops.</summary>
    /// <param name="Entry">Where a hop to it begins its work.</param>
    /// <param name="Exit">The node itself.</param>
    /// <param name="ArrivalCost">By the model; infinite if no hop may end there.</param>
    /// <param name="DepartureCost">By the model.</param>
    /// <param name="Region">Of the airspace.</param>
    public readonly record struct Terminal(
        Point Entry,
        Point Exit,
        double ArrivalCost,
        double DepartureCost,
        int Region
    );

    /// <summary>In metres.</summary>
    public readonly record struct Point(double East, double North, double Height);
}
