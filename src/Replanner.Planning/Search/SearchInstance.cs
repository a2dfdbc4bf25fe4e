using System.Collections.Immutable;
using Replanner.Planning.Fleet;
using Replanner.Planning.Grids;

namespace Replanner.Planning.Search;

/// <summary>A search problem in one situation, with the tables that all its planners use.</summary>
internal sealed class SearchInstance
{
    /// <summary>By vehicle, each with its escape from closed cells among its fixed steps.</summary>
    private readonly Track[] _tracks;

    public SearchInstance(SearchProblem problem, FleetSituation situation)
    {
        Problem = problem;
        Grid = problem.OpenGrid(situation);
        IsStation = [.. Enumerable.Range(0, Grid.Count).Select(problem.IsStation)];
        Gain =
        [
            .. problem.Probabilities.Select((probability, cell) => IsStation[cell] ? 0 : problem.Alpha * probability),
        ];

        var stations = problem.Vehicles.Select(vehicle => vehicle.Station).Distinct();
        var movesToStation = stations.ToDictionary(station => station, station => Grid.MovesTo([station]));
        MovesHome = [.. problem.Vehicles.Select(vehicle => movesToStation[vehicle.Station])];
        _tracks = [.. situation.Tracks.Select(WithEscape)];
        HasEscapes = _tracks.Zip(situation.Tracks).Any(pair => pair.First.Fixed > pair.Second.Fixed);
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
        var searched = flown.SelectMany(walk => walk.Cells.ToArray()).ToHashSet();
        var timeLeft = walks.Sum(walk => Math.Max(walk.FreeLength, walk.Length - walk.Fixed - 1));
        var netGains = Enumerable
            .Range(0, Grid.Count)
            .Where(cell => Gain[cell] > Problem.StepCost && !searched.Contains(cell) && IsInReach(walks, cell))
            .Select(cell => Gain[cell] - Problem.StepCost);
        return Value(flown) + netGains.OrderDescending().Take(timeLeft).Sum();
    }

    /// <summary>Whether some vehicle might still fly to a cell and be home in time.</summary>
    public bool IsInReach(Walk[] walks, int cell)
    {
        for (var vehicle = 0; vehicle < walks.Length; vehicle++)
        {
            var walk = walks[vehicle];
            if (walk.Length <= walk.Fixed)
                continue;
            var lengthViaCell = walk.Fixed + Grid.Apart(walk[walk.Fixed - 1], cell) + MovesHome[vehicle][cell];
            if (lengthViaCell <= Math.Max(walk.MaxLength, walk.Length))
                return true;
        }
        return false;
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

    private double ProbabilitySearched(Walk[] walks) =>
        walks
            .SelectMany(walk => walk.Cells.ToArray())
            .Distinct()
            .Where(cell => !IsStation[cell])
            .Sum(cell => Problem.Probabilities[cell]);

    /// <summary>A vehicle that has not taken off from a closed station stays there.</summary>
    private Track WithEscape(Track track, int vehicle) =>
        track.Fixed > 1 ? Escape.Extend(Grid, track, MovesHome[vehicle]) : track;

    private Walk StartingWalk(Track track, int vehicle)
    {
        var searcher = Problem.Vehicles[vehicle];
        var movesHome = MovesHome[vehicle];
        var empty = new Walk(track.Fixed, searcher.Horizon, searcher.Station);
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

    /// <summary>A vehicle that comes home early waits until its horizon, unless its station is closed.</summary>
    private ImmutableArray<Step> ToRoute(Walk walk, int vehicle)
    {
        if (!Grid.IsOpen(walk.Home))
            return _tracks[vehicle].Past;

        List<int> cells = [.. walk.Cells];
        var waitsAtHome = !_tracks[vehicle].IsOut && cells[^1] == walk.Home;
        while (waitsAtHome && cells.Count < walk.MaxLength)
            cells.Add(walk.Home);
        return [.. cells.Select(cell => new Step(cell))];
    }
}
