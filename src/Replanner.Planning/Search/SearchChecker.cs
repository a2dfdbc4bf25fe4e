using System.Collections.Immutable;
using Replanner.Planning.Fleet;

namespace Replanner.Planning.Search;

/// <summary>Judges a search plan from the rules alone, sharing no arithmetic with the planners.</summary>
internal static class SearchChecker
{
    public static Judgement Check(SearchProblem problem, ImmutableArray<ImmutableArray<Step>> routes)
    {
        var (violations, width, away) = (new List<string>(), problem.Grid.Width, 0);
        var (entered, taken) = (new HashSet<int>(), new Dictionary<(int Time, int Cell), string>());
        foreach (var (vehicle, route) in problem.Vehicles.Zip(routes))
        {
            void Note(string violation) => violations.Add($"{vehicle.Id}: {violation}");
            if (route.IsEmpty || route[0].Node != vehicle.Station || route[^1].Node != vehicle.Station)
                Note($"does not start and end at its station, {problem.NodeId(vehicle.Station)}");
            if (route.Length > vehicle.Horizon)
                Note($"has {route.Length} time points, and its horizon is {vehicle.Horizon}");
            foreach (var (time, cell) in route.Select(step => step.Node).Index())
            {
                var (before, id) = (route[Math.Max(0, time - 1)].Node, problem.NodeId(cell));
                away += cell == vehicle.Station ? 0 : 1;
                if (Math.Abs(cell % width - before % width) > 1 || Math.Abs(cell / width - before / width) > 1)
                    Note($"jumps from {problem.NodeId(before)} to {id} at time {time}");
                if (time > 0 && cell == before && cell != vehicle.Station)
                    Note($"waits at {id}, away from its station, at time {time}");
                if (problem.Vehicles.Any(any => any.Station == cell))
                    continue;
                if (!entered.Add(cell) && problem.IsStrict)
                    Note($"enters {id} at time {time}, though it has been entered before");
                if (!taken.TryAdd((time, cell), vehicle.Id))
                    Note($"is in {id} at time {time}, and so is {taken[(time, cell)]}");
            }
        }
        return new Judgement(
            problem.Alpha * entered.Sum(cell => problem.Probabilities[cell])
                - (1 - problem.Alpha) * away / problem.Vehicles.Length / problem.Horizon,
            violations
        );
    }
}
