using System.Collections.Immutable;
using Replanner.Planning.Fleet;
using Replanner.Planning.Grids;

namespace Replanner.Planning.Search;

/// <summary>A search problem in one situation, with the tables that all its planners use.</summary>
internal sealed class SearchInstance
{
    /// <summary>However long its horizon, a route gets at most so many steps for each cell of the grid.</summary>
    private const int MaxPassesOverGrid = 2;

    /// <summary>On a small grid it gets this many, which leaves time to wait for other vehicles.</summary>
    private const int StepsOnSmallGrid = 1000;

    /// <summary>By vehicle, each with its escape from closed cells among its fixed steps.</summary>
    private readonly Track[] _tracks;

    /// <summary>By vehicle: the time points that are planned for, which are its horizon unless that is huge.</summary>
    private readonly int[] _maxLengths;

    /// <summary>Whether there is room in the plan to fill the routes up to their horizons with waiting.</summary>
    private readonly bool _fillsHorizons;

    public SearchInstance(SearchProblem problem, FleetSituation situation, StepAllowance allowance)
    {
        Problem = problem;
        Grid = problem.OpenGrid(situation);
        IsStation = new bool[Grid.Count];
        foreach (var vehicle in problem.Vehicles)
            IsStation[vehicle.Station] = true;
        Gain = new double[Grid.Count];
        for (var cell = 0; cell < Gain.Length; cell++)
            Gain[cell] = IsStation[cell] ? 0 : problem.Alpha * problem.Probabilities[cell];

        MovesHome = [.. problem.Vehicles.Select(vehicle => Grid.MovesHome(vehicle.Station))];
        _tracks = [.. situation.Tracks.Select(WithEscape)];
        HasEscapes = _tracks.Zip(situation.Tracks).Any(pair => pair.First.Fixed > pair.Second.Fixed);

        var timePoints = problem.Vehicles.Sum(vehicle => vehicle.Horizon);
        _fillsHorizons = timePoints <= allowance.Steps;
        _maxLengths = MaxLengths(allowance);
        MostSteps = _fillsHorizons ? timePoints : _maxLengths.Sum();
    }

    public SearchProblem Problem { get; }

    /// <summary>The problem's grid without the hops that are blocked and the cells that are closed.</summary>
    public Grid Grid { get; }

    /// <summary>Whether some vehicle must first get out from among closed cells.</summary>
    public bool HasEscapes { get; }

    public bool[] IsStation { get; }

    /// <summary>What the first visit to each cell adds to the objective.</summary>
    public double[] Gain { get; }

    /// <summary>By vehicle and cell: the moves to that vehicle's station.</summary>
    public int[][] MovesHome { get; }

    /// <summary>The most that a plan will have.</summary>
    public int MostSteps { get; }

    /// <summary>The gain of each cell that some vehicle might still fly to and be home in time; 0 for others.</summary>
    public double[] GainInReach => field ??= FindGainInReach();

    /// <summary>Each vehicle's earlier route as far as it still fits, and then the shortest way home.</summary>
    public Walk[] Start() => [.. _tracks.Select(StartingWalk)];

    /// <summary>The objective, with no regard to the rules.</summary>
    public double Value(Walk[] walks) =>
        Problem.Alpha * ProbabilitySearched(walks) - Problem.StepCost * TimeAway(walks);

    public FleetPlan ToPlan(Walk[] walks)
    {
        var shareAway = (double)TimeAway(walks) / (walks.Length * Problem.Horizon);
        return new FleetPlan([.. walks.Select(ToRoute)], Value(walks))
        {
            Figures = [("probability", ProbabilitySearched(walks)), ("timeAway", shareAway)],
        };
    }

    /// <summary>
    /// No plan beats what has been flown plus the richest cells in reach, one for each time point left.
    /// </summary>
    public double RichestCellsBound(Walk[] walks)
    {
        var flown = Array.ConvertAll(walks, walk => walk.With(walk.Cells[..walk.Fixed]));
        var netGains = new double[Grid.Count];
        for (var cell = 0; cell < netGains.Length; cell++)
            netGains[cell] = Math.Max(0, GainInReach[cell] - Problem.StepCost);

        var timeLeft = 0;
        foreach (var (vehicle, walk) in walks.Index())
        {
            if (walk.Length > walk.Fixed)
                timeLeft += TimePointsOf(walk, vehicle) - walk.Fixed - 1;
            foreach (var cell in flown[vehicle].Cells)
                netGains[cell] = 0;
        }
        return Value(flown) + Largest.Sum(netGains, timeLeft);
    }

    /// <summary>Whether another vehicle is in that cell at that time. A station has room for all.</summary>
    public bool IsTaken(Walk[] walks, int vehicle, int time, int cell)
    {
        for (var other = 0; other < walks.Length; other++)
        {
            if (other != vehicle && time < walks[other].Length && walks[other][time] == cell)
                return !IsStation[cell];
        }
        return false;
    }

    /// <summary>The time points that the vehicles spend away from their own stations.</summary>
    private static int TimeAway(Walk[] walks) => walks.Sum(walk => walk.Length - walk.Cells.Count(walk.Home));

    private double ProbabilitySearched(Walk[] walks)
    {
        bool[] isCounted = [.. IsStation];
        var probability = 0.0;
        foreach (var walk in walks)
        {
            foreach (var cell in walk.Cells)
            {
                probability += isCounted[cell] ? 0 : Problem.Probabilities[cell];
                isCounted[cell] = true;
            }
        }
        return probability;
    }

    /// <summary>Its horizon, or more if it cannot be home by then.</summary>
    private int TimePointsOf(Walk walk, int vehicle) => Math.Max(Problem.Vehicles[vehicle].Horizon, walk.Length);

    private double[] FindGainInReach()
    {
        var gains = new double[Grid.Count];
        var reaches = Start()
            .Select((walk, vehicle) => (Walk: walk, Moves: TimePointsOf(walk, vehicle) - walk.Fixed))
            .Where(reach => reach.Walk.Length > reach.Walk.Fixed)
            .OrderByDescending(reach => reach.Moves)
            .Select(reach => (From: reach.Walk[reach.Walk.Fixed - 1], reach.Walk.Home, reach.Moves))
            .DistinctBy(reach => (reach.From, reach.Home));
        foreach (var (from, home, moves) in reaches)
        {
            var movesHome = Grid.MovesHome(home);
            for (var cell = 0; cell < gains.Length; cell++)
            {
                var isNew = movesHome[cell] <= moves && gains[cell] == 0;
                if (isNew && Grid.Apart(from, cell) + movesHome[cell] <= moves)
                    gains[cell] = Gain[cell];
            }
        }
        return gains;
    }

    /// <summary>An earlier route is never cut short for being too long to write.</summary>
    private int[] MaxLengths(StepAllowance allowance)
    {
        var mostUseful = Math.Max(StepsOnSmallGrid, MaxPassesOverGrid * Grid.Count);
        var wanted = _tracks.Zip(Problem.Vehicles, (track, searcher) =>
            track.IsOut ? 0 : Math.Clamp(searcher.Horizon - track.Fixed, 0, mostUseful)
        );
        var granted = allowance.Divide([.. wanted]);
        int MaxLength(Track track, int vehicle) =>
            Math.Min(Problem.Vehicles[vehicle].Horizon, Math.Max(track.Route.Length, track.Fixed + granted[vehicle]));
        return [.. _tracks.Select(MaxLength)];
    }

    /// <summary>A vehicle that has not taken off from a closed station stays there.</summary>
    private Track WithEscape(Track track, int vehicle) =>
        track.Fixed > 1 ? Escape.Extend(Grid, track, MovesHome[vehicle]) : track;

    private Walk StartingWalk(Track track, int vehicle)
    {
        var searcher = Problem.Vehicles[vehicle];
        var movesHome = MovesHome[vehicle];
        var empty = new Walk(track.Fixed, _maxLengths[vehicle], searcher.Station);
        List<int> cells = [.. track.Past.Select(step => step.Node)];
        if (track.IsOut || movesHome[cells[^1]] > Grid.Count)
            return empty.With([.. cells]);

        foreach (var step in track.Route[track.Fixed..])
        {
            var canMove = step.Node == cells[^1] || Grid.Joins(cells[^1], step.Node);
            var isHomeInTime = cells.Count + 1 + movesHome[step.Node] <= searcher.Horizon;
            if (!canMove || !isHomeInTime)
                break;
            cells.Add(step.Node);
        }
        cells.AddRange(Grid.Descend(cells[^1], movesHome)!);

        // A walk can only be changed between its fixed cells and its last, so one that has time left needs a last.
        if (cells.Count == track.Fixed && cells.Count < searcher.Horizon)
            cells.Add(searcher.Station);
        return empty.With([.. cells]);
    }

    /// <summary>A vehicle that comes home early waits until its horizon, if the plan has room for that.</summary>
    private ImmutableArray<Step> ToRoute(Walk walk, int vehicle)
    {
        if (!Grid.IsOpen(walk.Home))
            return _tracks[vehicle].Past;

        var waitsAtHome = !_tracks[vehicle].IsOut && walk.Cells[^1] == walk.Home;
        var length = walk.Length;
        if (waitsAtHome && _fillsHorizons)
            length = TimePointsOf(walk, vehicle);
        else if (waitsAtHome)
            length = Math.Max(walk.Fixed, walk.Cells.TrimEnd(walk.Home).Length + 1);

        var route = ImmutableArray.CreateBuilder<Step>(length);
        for (var time = 0; time < length; time++)
            route.Add(new Step(time < walk.Length ? walk[time] : walk.Home));
        return route.MoveToImmutable();
    }
}
