using System.Collections.Immutable;
using Replanner.Planning.Fleet;
using Replanner.Planning.Grids;

namespace Replanner.Planning.Search;

/// <summary>A search as it stands, in the form that all its planners use.</summary>
internal sealed class SearchField
{
    private readonly FleetSituation _situation;

    public SearchField(SearchProblem problem, FleetSituation situation)
    {
        (Problem, _situation, Grid) = (problem, situation, problem.Grid.Without(situation.Blocked));
        IsStation = [.. Enumerable.Range(0, Grid.Count).Select(problem.IsStation)];
        Gain =
        [
            .. problem.Probabilities.Select((probability, cell) => IsStation[cell] ? 0 : problem.Alpha * probability),
        ];
        var byStation = problem
            .Vehicles.Select(vehicle => vehicle.Station)
            .Distinct()
            .ToDictionary(station => station, station => Grid.MovesTo([station]));
        MovesHome = [.. problem.Vehicles.Select(vehicle => byStation[vehicle.Station])];
    }

    public SearchProblem Problem { get; }

    public Grid Grid { get; }

    public bool[] IsStation { get; }

    /// <summary>What the first visit to each cell adds to the objective.</summary>
    public double[] Gain { get; }

    /// <summary>By vehicle and cell.</summary>
    public int[][] MovesHome { get; }

    /// <summary>Each vehicle's earlier route as far as it still fits, and then the shortest way home.</summary>
    public Walk[] Start() =>
        [
            .. _situation.Tracks.Select(
                (track, vehicle) =>
                {
                    var (searcher, home) = (Problem.Vehicles[vehicle], MovesHome[vehicle]);
                    List<int> cells = [.. track.Past.Select(step => step.Node)];
                    if (!track.IsOut && home[cells[^1]] <= Grid.Count)
                    {
                        cells.AddRange(
                            track
                                .Route[track.Fixed..]
                                .Select(step => step.Node)
                                .TakeWhile(
                                    (cell, i) =>
                                        track.Fixed + i + 1 + home[cell] <= searcher.Horizon
                                        && track.Route[track.Fixed + i - 1].Node is var before
                                        && (before == cell || Grid.Joins(before, cell))
                                )
                        );
                        cells.AddRange(Grid.Descend(cells[^1], home)!);
                        cells.AddRange(
                            cells.Count == track.Fixed && cells.Count < searcher.Horizon ? [searcher.Station] : []
                        );
                    }
                    return new Walk(track.Fixed, searcher.Horizon, searcher.Station).With([.. cells]);
                }
            ),
        ];

    /// <summary>The objective, with no regard to the rules.</summary>
    public double Value(Walk[] walks)
    {
        var (found, away) = Measure(walks);
        return Problem.Alpha * found - Problem.StepCost * away;
    }

    /// <summary>Each route is filled up to its horizon with waiting at the station.</summary>
    public FleetPlan Publish(Walk[] walks)
    {
        var (found, away) = Measure(walks);
        ImmutableArray<Step> Route(Walk walk, int vehicle) =>
            [
                .. walk
                    .Cells.ToArray()
                    .Concat(
                        Enumerable.Repeat(
                            walk.Home,
                            _situation.Tracks[vehicle].IsOut || walk.Cells[^1] != walk.Home
                                ? 0
                                : Math.Max(0, walk.Longest - walk.Length)
                        )
                    )
                    .Select(cell => new Step(cell)),
            ];
        return new FleetPlan([.. walks.Select(Route)], Value(walks))
        {
            Figures = [("probability", found), ("timeAway", (double)away / (walks.Length * Problem.Horizon))],
        };
    }

    /// <summary>No plan beats what has been flown plus the richest cells in reach, one for each time point left.</summary>
    public double RichestCellsBound(Walk[] walks)
    {
        var past = Array.ConvertAll(walks, walk => walk.With(walk.Cells[..walk.Fixed]));
        var searched = past.SelectMany(walk => walk.Cells.ToArray()).ToHashSet();
        return Value(past)
            + Enumerable
                .Range(0, Grid.Count)
                .Where(cell => Gain[cell] > Problem.StepCost && !searched.Contains(cell) && IsInReach(walks, cell))
                .Select(cell => Gain[cell] - Problem.StepCost)
                .OrderDescending()
                .Take(walks.Sum(walk => Math.Max(walk.Freedom, walk.Length - walk.Fixed - 1)))
                .Sum();
    }

    public bool IsInReach(Walk[] walks, int cell)
    {
        for (var vehicle = 0; vehicle < walks.Length; vehicle++)
        {
            var walk = walks[vehicle];
            if (
                walk.Length > walk.Fixed
                && walk.Fixed + Grid.Apart(walk[walk.Fixed - 1], cell) + MovesHome[vehicle][cell]
                    <= Math.Max(walk.Longest, walk.Length)
            )
            {
                return true;
            }
        }
        return false;
    }

    /// <summary>Whether another vehicle is in that cell at that time.</summary>
    public bool IsTaken(Walk[] walks, int vehicle, int time, int cell)
    {
        for (var other = 0; other < walks.Length; other++)
        {
            if (other != vehicle && time < walks[other].Length && walks[other][time] == cell)
                return !IsStation[cell];
        }
        return false;
    }

    private (double Found, int Away) Measure(Walk[] walks) =>
        (
            walks
                .SelectMany(walk => walk.Cells.ToArray())
                .Distinct()
                .Where(cell => !IsStation[cell])
                .Sum(cell => Problem.Probabilities[cell]),
            walks.Sum(walk => walk.Length - walk.Cells.Count(walk.Home))
        );
}
