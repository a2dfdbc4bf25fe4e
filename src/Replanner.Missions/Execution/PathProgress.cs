using Replanner.Missions.Guard;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Execution;

/// <summary>A goTo's path, cut where the vehicle was last known to be: the part flown, and the rest.</summary>
internal sealed class PathProgress
{
    // A vehicle is on its path if it is within this of it, or within half the fence's margin.
    private const double OnTrackMetres = 2;

    // A later piece of the path must be nearer by this much to count as the one being flown.
    private const double PreferEarlierMetres = 3;

    // What has been flown teaches nothing once the vehicle is this far from its path.
    private const double StrayedMetres = 50;

    // Within this of its node a vehicle may be orbiting or holding, and not flying there.
    private const double NearGoalMetres = 200;
    private const double AtGoalMetres = 15;

    // A position older than this is not flown on from.
    private const double VagueAfterSeconds = 5;

    // Since its last position, a vehicle may have flown at so many times its cruise speed, plus the wind.
    private const double FastestShare = 1.5;

    // Two paths are the same if their turns are within this of each other.
    private const double SameTurnMetres = 1;

    private readonly TravelModel _model;
    private readonly FlightPaths _paths;
    private readonly VehicleState _vehicle;
    private readonly Command _command;
    private readonly List<WayPoint> _points;
    private readonly int _next;

    private PathProgress(TravelModel model, VehicleState vehicle, Command command, List<WayPoint> points)
    {
        _model = model;
        _paths = model.Paths!;
        _vehicle = vehicle;
        _command = command;
        _points = points;
        if (!command.Origins.IsEmpty && vehicle.Fix is null or { PrecedesPath: true })
            Origins = [.. command.Origins.Select(origin => _paths.PointAt(origin))];
        if (vehicle.Fix is not { } fix)
        {
            _next = 1;
            Rest = points;
            return;
        }

        var position = _paths.PointAt(fix.Position);
        (Progress, OffTrackMetres) = Locate(position, fix.Progress);
        _next = Math.Min((int)Progress + 1, points.Count - 1);
        var onPath = Between(points[_next - 1], points[_next], Progress - (_next - 1));
        Rest = [IsOnTrack ? onPath : position, .. points[_next..]];
    }

    /// <summary>Whole pieces flown, and a share of the next.</summary>
    public double Progress { get; }

    /// <summary>From the last known point on.</summary>
    public List<WayPoint> Rest { get; }

    /// <summary>
    /// Where the vehicle may have joined the path from, until a sample shows where it did. It may be on any line from
    /// there to the first turn.
    /// </summary>
    public List<WayPoint>? Origins { get; }

    public double OffTrackMetres { get; }

    public bool IsOnTrack => OffTrackMetres <= Math.Max(OnTrackMetres, (_paths.Airspace?.Margin ?? 0) / 2);

    /// <summary>Whether it is on a leg, or waiting at the end.</summary>
    public bool IsWorking => (_next > 1 && _points[_next - 1].Node >= 0) || (WaitingCost > 0 && IsWithin(AtGoalMetres));

    /// <summary>The energy that it had at the last known point, or less if it has since spent too much.</summary>
    public double Energy =>
        _vehicle.Energy < _vehicle.EnergyAtFix
            ? Math.Min(_vehicle.EnergyAtFix, _vehicle.Energy + Remaining().Cost.Max)
            : _vehicle.Energy;

    /// <summary>The most that the part flown can have cost.</summary>
    public double MostFlownCost => Flown().Cost.Max;

    /// <summary>Whether the energy at the last known point was read, and not reckoned.</summary>
    public bool IsEnergyRead => _vehicle.Fix?.Energy >= _vehicle.Gauge.Shown;

    private double WaitingCost =>
        _command.Node < 0 ? 0 : _paths.Model.HoverCost(_command.LoiterSeconds + _paths.HoldSecondsAt(_command.Node));

    /// <summary>The last known point, as the end of the part flown.</summary>
    private WayPoint Reached => Rest[0] with { Node = -1, Speed = _points[_next].Speed };

    private double Spent => _vehicle.DepartureEnergy - _vehicle.EnergyAtFix;

    /// <summary>Null if nothing is known of where the vehicle flies.</summary>
    public static PathProgress? Of(TravelModel model, VehicleState vehicle, Command command)
    {
        if (model.Paths is not { } paths)
            return null;
        if (!command.Path.IsEmpty)
            return new PathProgress(model, vehicle, command, Commands.PointsOf(command, paths));

        // A goTo with no path is flown straight, from its node or from outside the grid.
        if (command.From >= 0 && !command.IsFromHere)
        {
            return new PathProgress(
                model,
                vehicle,
                command,
                [paths.PointOf(command.From), paths.PointOf(command.Node)]
            );
        }

        if (vehicle.Fix is not { } fix)
            return null;
        var fromFix = vehicle with { Fix = fix with { Progress = 0 } };
        return new PathProgress(model, fromFix, command, [paths.PointAt(fix.Position), paths.PointOf(command.Node)]);
    }

    /// <summary>The rest, with what it costs. Waiting at the end that has been paid for already is taken off.</summary>
    public FlightPath Remaining()
    {
        var waited = IsWithin(NearGoalMetres) ? Math.Clamp(Spent - Flown().Cost.Mean, 0, WaitingCost) : 0;
        var lastNode = _points[1.._next].Select(point => point.Node).LastOrDefault(node => node >= 0, _command.From);
        var longestLine = Origins is null ? Rest : [.. Origins, .. Rest.Skip(1)];
        return _model.Along(lastNode, longestLine, _paths.Model.HoverCost(_command.LoiterSeconds) - waited);
    }

    /// <summary>The vehicle's budget, with what the part flown has taught.</summary>
    public Budget Budget()
    {
        var belief = _vehicle.Belief;
        var mayBeWaiting = WaitingCost > 0 && IsWithin(NearGoalMetres);
        if (belief.IsLearning && IsEnergyRead && OffTrackMetres < StrayedMetres && !mayBeWaiting)
            belief = Taught(Reached, _next, _vehicle.EnergyAtFix);
        belief = _vehicle.Timed?.Teach(belief, _model) ?? belief;
        return _vehicle.Budget with { Energy = Energy, Belief = belief };
    }

    /// <summary>The vehicle's belief once it has come to the end of a hop from the ground with an energy.</summary>
    public Belief BeliefOnArrival(double energy) => Taught(_points[^1], _points.Count - 1, energy);

    /// <summary>
    /// Where the vehicle may be by now. With no position since it set out, that is anywhere on its path. Null if it is
    /// not even known to be on that.
    /// </summary>
    public Whereabouts? Whereabouts(double now)
    {
        if (_vehicle.Fix is not { } fix)
            return Origins is null ? new Whereabouts(Rest, IsVague: true) : null;

        var age = now - fix.At;
        var reach = age * (FastestShare * _paths.Model.Speed + _model.Correction.Wind.Speed);
        List<WayPoint> stretch = [_paths.PointAt(fix.Position)];
        for (var i = 1; i < Rest.Count && reach > 0; i++)
        {
            var length = stretch[^1].MetresTo(Rest[i]);
            stretch.Add(length <= reach ? Rest[i] : Between(stretch[^1], Rest[i], reach / length));
            reach -= length;
        }

        // A path would lift a vehicle that is still down, and a finish would land one that has just taken off.
        var mayHaveTakenOff = fix.IsGrounded && age > 0;
        return new Whereabouts(stretch, IsVague: age > VagueAfterSeconds || mayHaveTakenOff);
    }

    /// <summary>Whether a path from the last known point has the same turns and end as the rest of this one.</summary>
    public bool IsSameAs(IReadOnlyList<WayPoint>? points) =>
        points?.Count == Rest.Count
        && points.Zip(Rest).Skip(1).All(pair => pair.First.MetresTo(pair.Second) < SameTurnMetres);

    /// <summary>The belief after the path up to a point, which comes before that with an index.</summary>
    private Belief Taught(WayPoint end, int next, double energy)
    {
        var belief = _vehicle.Belief;
        if (_vehicle.Takeoff is null)
        {
            var spent = _vehicle.DepartureEnergy - energy;
            return belief.After(_model.ExposureOf([UpTo(end, next)]), spent, _model.Capacity);
        }
        if (_vehicle.Takeoff.Settled is not { } start)
            return belief;

        var first = Math.Min((int)start.Progress + 1, next);
        var part = _model.Along(_command.From, [_paths.PointAt(start.Position), .. _points[first..next], end]);
        return belief.After(_model.ExposureOf([part]), start.Energy - energy, _model.Capacity);
    }

    private FlightPath Flown() => UpTo(Reached, _next);

    private FlightPath UpTo(WayPoint end, int next) => _model.Along(_command.From, [.. _points[..next], end]);

    private bool IsWithin(double metres) => Rest.Count == 2 && Rest[0].MetresTo(Rest[1]) < metres;

    /// <summary>The nearest point of the path that is not behind an earlier one, so a path may double back.</summary>
    private (double Progress, double Metres) Locate(in WayPoint position, double earlier)
    {
        var best = (Progress: earlier, Metres: double.PositiveInfinity);
        for (var piece = Math.Min((int)earlier, _points.Count - 2); piece < _points.Count - 1; piece++)
        {
            var east = _points[piece + 1].East - _points[piece].East;
            var north = _points[piece + 1].North - _points[piece].North;
            var offsetEast = position.East - _points[piece].East;
            var offsetNorth = position.North - _points[piece].North;
            var squaredLength = east * east + north * north;
            var along = squaredLength == 0 ? 1 : (offsetEast * east + offsetNorth * north) / squaredLength;
            var share = Math.Clamp(along, Math.Clamp(earlier - piece, 0, 1), 1);
            var metres = double.Hypot(offsetEast - share * east, offsetNorth - share * north);
            if (metres < best.Metres - PreferEarlierMetres)
                best = (piece + share, metres);
        }
        return best;
    }

    private WayPoint Between(in WayPoint from, in WayPoint to, double share) =>
        _paths.PointAt(
            new NetTopologySuite.Geometries.Coordinate(
                double.Lerp(from.East, to.East, share),
                double.Lerp(from.North, to.North, share)
            )
        );
}
