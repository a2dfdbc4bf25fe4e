using Replanner.Planning.Fleet;

namespace Replanner.Planning.Search;

/// <summary>
/// The paper's integer program: x_r_t_X_Y is 1 if vehicle r is in cell X,Y at time t, and y_X_Y if that cell is
/// searched.
/// </summary>
internal sealed class SearchProgram
{
    private const string Title = "Search: x_vehicle_time_x_y is where a vehicle is; y_x_y is 1 for a searched cell";

    private readonly SearchProblem _problem;
    private readonly LinearProgram _program = new(Title);
    private readonly List<(double Factor, string Name)> _objective = [];
    private readonly List<Position> _positions = [];

    private SearchProgram(SearchProblem problem) => _problem = problem;

    public static string Write(SearchProblem problem) => new SearchProgram(problem).Build();

    private string Build()
    {
        foreach (var (index, vehicle) in _problem.Vehicles.Index())
            AddRoute(index, vehicle);

        var awayFromStations = _positions.Where(position => !_problem.IsStation(position.Cell));
        foreach (var positions in awayFromStations.GroupBy(position => position.Cell))
            AddCell(positions.Key, [.. positions]);
        return _program.Maximising(_objective);
    }

    /// <summary>A vehicle is in one cell at each time, and next to that cell just before and just after.</summary>
    private void AddRoute(int index, Searcher vehicle)
    {
        var grid = _problem.Grid.Without(blocked: [], _problem.Closed);
        var lastTime = vehicle.Horizon - 1;

        string Variable(int time, int cell) => $"x_{index}_{time}_{grid.X(cell)}_{grid.Y(cell)}";

        // A closed station has no neighbours, so its vehicle can only stay there.
        bool CanBeIn(int time, int cell) =>
            (grid.IsOpen(cell) || cell == vehicle.Station)
            && grid.Apart(vehicle.Station, cell) <= Math.Min(time, lastTime - time);

        void RequireNeighbour(string variable, int cell, int otherTime)
        {
            var neighbours =
                cell == vehicle.Station ? [.. grid.NeighboursOf(cell), cell] : grid.NeighboursOf(cell).ToArray();
            var terms = neighbours
                .Where(other => CanBeIn(otherTime, other))
                .Select(other => (-1.0, Variable(otherTime, other)));
            _program.Add(terms.Prepend((1, variable)), "<=", 0);
        }

        for (var time = 0; time <= lastTime; time++)
        {
            int[] cells = [.. Enumerable.Range(0, grid.Count).Where(cell => CanBeIn(time, cell))];
            _program.Add(cells.Select(cell => (1.0, Variable(time, cell))), "=", 1);
            foreach (var cell in cells)
            {
                var variable = _program.Binary(Variable(time, cell));
                _objective.Add((cell == vehicle.Station ? 0 : -_problem.StepCost, variable));
                _positions.Add(new Position(cell, time, variable));
                if (time > 0)
                    RequireNeighbour(variable, cell, time - 1);
                if (time < lastTime)
                    RequireNeighbour(variable, cell, time + 1);
            }
        }
    }

    /// <summary>A cell counts only if it is entered, and holds one vehicle at a time; if strict, only once.</summary>
    private void AddCell(int cell, List<Position> positions)
    {
        var searched = _program.Binary($"y_{_problem.Grid.X(cell)}_{_problem.Grid.Y(cell)}");
        _objective.Add((_problem.Alpha * _problem.Probabilities[cell], searched));

        var visits = positions.Select(position => (1.0, position.Variable));
        _program.Add(visits.Append((-1, searched)), _problem.IsStrict ? "=" : ">=", 0);
        if (_problem.IsStrict)
            return;

        foreach (var simultaneous in positions.GroupBy(position => position.Time))
        {
            if (simultaneous.Count() > 1)
                _program.Add(simultaneous.Select(position => (1.0, position.Variable)), "<=", 1);
        }
    }

    /// <summary>The variable for one vehicle being in a cell at a time.</summary>
    private readonly record struct Position(int Cell, int Time, string Variable);
}
