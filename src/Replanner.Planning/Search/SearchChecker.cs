using System.Collections.Immutable;
using Replanner.Planning.Fleet;

namespace Replanner.Planning.Search;

/// <summary>Judges a search plan from the rules alone, sharing no arithmetic with the planners.</summary>
internal static class SearchChecker
{
    public static Judgement Check(SearchProblem problem, ImmutableArray<ImmutableArray<Step>> routes)
    {
        var width = problem.Grid.Width;
        List<string> violations = [];
        var stations = problem.Vehicles.Select(vehicle => vehicle.Station).ToHashSet();
        HashSet<int> entered = [];
        Dictionary<(int Time, int Cell), string> occupants = [];
        var timeAway = 0;
        foreach (var (vehicle, route) in problem.Vehicles.Zip(routes))
        {
            void Note(string violation) => violations.Add($"{vehicle.Id}: {violation}");

            if (route.IsEmpty || route[0].Node != vehicle.Station || route[^1].Node != vehicle.Station)
                Note($"does not start and end at its station, {problem.NodeId(vehicle.Station)}");
            if (route.Length > vehicle.Horizon)
                Note($"has {route.Length} time points, and its horizon is {vehicle.Horizon}");
            foreach (var violation in problem.Closed.Violations(route, problem.NodeId))
                Note(violation);

            for (var time = 0; time < route.Length; time++)
            {
                var cell = route[time].Node;
                var before = route[Math.Max(0, time - 1)].Node;
                var id = problem.NodeId(cell);
                if (cell != vehicle.Station)
                    timeAway++;
                if (Math.Abs(cell % width - before % width) > 1 || Math.Abs(cell / width - before / width) > 1)
                    Note($"jumps from {problem.NodeId(before)} to {id} at time {time}");
                if (time > 0 && cell == before && cell != vehicle.Station)
                    Note($"waits at {id}, away from its station, at time {time}");

                // A station is not searched, and has room for any number of vehicles.
                if (stations.Contains(cell))
                    continue;
                if (!entered.Add(cell) && problem.IsStrict)
                    Note($"enters {id} at time {time}, though it has been entered before");
                if (!occupants.TryAdd((time, cell), vehicle.Id))
                    Note($"is in {id} at time {time}, and so is {occupants[(time, cell)]}");
            }
        }

        var reward = problem.Alpha * entered.Sum(cell => problem.Probabilities[cell]);
        var timeCost = (1 - problem.Alpha) * timeAway / problem.Vehicles.Length / problem.Horizon;
        return new Judgement(reward - timeCost, violations);
    }
}
