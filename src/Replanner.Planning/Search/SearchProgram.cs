using Replanner.Planning.Fleet;

namespace Replanner.Planning.Search;

/// <summary>The paper's integer program: x_r_t_X_Y is 1 if vehicle r is in cell X,Y at time t, and y_X_Y if that cell is searched.</summary>
internal static class SearchProgram
{
    public static string Write(SearchProblem problem)
    {
        var (program, grid) = (
            new LinearProgram("Search: x_vehicle_time_x_y is where a vehicle is; y_x_y is 1 for a searched cell"),
            problem.Grid
        );
        var (objective, uses) = (new List<(double, string)>(), new List<(int Cell, int Time, string Name)>());
        foreach (var (index, vehicle) in problem.Vehicles.Index())
        {
            string Name(int time, int cell) => $"x_{index}_{time}_{grid.X(cell)}_{grid.Y(cell)}";
            bool CanBe(int time, int cell) =>
                grid.Apart(vehicle.Station, cell) <= Math.Min(time, vehicle.Horizon - 1 - time);
            IEnumerable<(double, string)> Around(int time, int cell) =>
                grid.Neighbours[cell]
                    .Concat(cell == vehicle.Station ? [cell] : [])
                    .Where(other => CanBe(time, other))
                    .Select(other => (-1.0, Name(time, other)));
            for (var time = 0; time < vehicle.Horizon; time++)
            {
                int[] cells = [.. Enumerable.Range(0, grid.Count).Where(cell => CanBe(time, cell))];
                program.Add(cells.Select(cell => (1.0, Name(time, cell))), "=", 1);
                foreach (var cell in cells)
                {
                    objective.Add((cell == vehicle.Station ? 0 : -problem.StepCost, program.Binary(Name(time, cell))));
                    uses.Add((cell, time, Name(time, cell)));
                    if (time > 0)
                        program.Add(Around(time - 1, cell).Prepend((1, Name(time, cell))), "<=", 0);
                    if (time < vehicle.Horizon - 1)
                        program.Add(Around(time + 1, cell).Prepend((1, Name(time, cell))), "<=", 0);
                }
            }
        }

        foreach (var cell in uses.Where(use => !problem.IsStation(use.Cell)).GroupBy(use => use.Cell))
        {
            var searched = program.Binary($"y_{grid.X(cell.Key)}_{grid.Y(cell.Key)}");
            objective.Add((problem.Alpha * problem.Probabilities[cell.Key], searched));
            program.Add(cell.Select(use => (1.0, use.Name)).Append((-1, searched)), problem.IsStrict ? "=" : ">=", 0);
            foreach (
                var moment in cell.GroupBy(use => use.Time).Where(moment => !problem.IsStrict && moment.Count() > 1)
            )
            {
                program.Add(moment.Select(use => (1.0, use.Name)), "<=", 1);
            }
        }
        return program.Maximising(objective);
    }
}
