using Replanner.Planning.Grids;

namespace Replanner.Planning.Search;

/// <summary>
/// The paper's baseline, one vehicle after another: the best path through the graph of cells and times, where a path does not re-enter
/// a cell. Each node keeps only one path, so it is no exact method. The graph has no cycles, so nodes settle in the order of time.
/// </summary>
internal static class SearchDijkstra
{
    private const long MostLabels = 5_000_000;

    public static Walk[] Run(SearchInstance instance, Deadline deadline)
    {
        var walks = instance.Start();
        for (var vehicle = 0; vehicle < walks.Length; vehicle++)
        {
            if (
                walks[vehicle].FreeLength > 0
                && Best(instance, walks, vehicle, deadline.Part(0.95 / (walks.Length - vehicle))) is { } end
            )
            {
                var cells = new Stack<int>();
                for (var label = end; label.Before is not null; label = label.Before)
                    cells.Push(label.Cell);
                walks[vehicle] = walks[vehicle].With([.. walks[vehicle].Cells[..walks[vehicle].Fixed], .. cells]);
            }
        }
        return walks;
    }

    private static Label? Best(SearchInstance instance, Walk[] walks, int vehicle, Deadline deadline)
    {
        var walk = walks[vehicle];
        var flown = walks
            .SelectMany(other => (other == walk ? other.Cells[..other.Fixed] : other.Cells).ToArray())
            .Where(cell => !instance.IsStation[cell])
            .ToHashSet();
        var (layer, home, labels) = (
            new Dictionary<int, Label> { [walk[walk.Fixed - 1]] = new(walk[walk.Fixed - 1], 0, null) },
            default(Label),
            0L
        );
        for (
            var time = walk.Fixed;
            time < walk.MaxLength && labels < MostLabels && !deadline.HasPassed;
            time++, labels += layer.Count
        )
        {
            var next = new Dictionary<int, Label>();
            foreach (var label in layer.Values.OrderByDescending(label => label.Value))
            {
                foreach (
                    var cell in instance.Grid.Neighbours[label.Cell].Concat(label.Cell == walk.Home ? [walk.Home] : [])
                )
                {
                    var isFlown = flown.Contains(cell);
                    if (
                        next.ContainsKey(cell)
                        || time + instance.MovesHome[vehicle][cell] >= walk.MaxLength
                        || (isFlown && (instance.Problem.IsStrict || instance.IsTaken(walks, vehicle, time, cell)))
                    )
                    {
                        continue;
                    }

                    if (instance.IsStation[cell] || !label.Passes(cell))
                    {
                        next[cell] = new Label(
                            cell,
                            label.Value
                                + (isFlown ? 0 : instance.Gain[cell])
                                - (cell == walk.Home ? 0 : instance.Problem.StepCost),
                            label
                        );
                    }
                }
            }
            (layer, home) = (next, next.GetValueOrDefault(walk.Home, home!));
        }
        return home;
    }

    private sealed record Label(int Cell, double Value, Label? Before)
    {
        public bool Passes(int cell)
        {
            var label = this;
            while (label is not null && label.Cell != cell)
                label = label.Before;
            return label is not null;
        }
    }
}
