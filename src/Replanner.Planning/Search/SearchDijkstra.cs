using Replanner.Planning.Grids;

namespace Replanner.Planning.Search;

/// <summary>
/// The paper's baseline, one vehicle after another: the best path through the graph of cells and times, where a path
/// does not re-enter a cell. Each node keeps only one path, so it is no exact method. The graph has no cycles, so nodes
/// settle in the order of time.
/// </summary>
internal static class SearchDijkstra
{
    /// <summary>Limits the memory of one vehicle's search.</summary>
    public const long MaxLabels = 5_000_000;

    /// <summary>The share of the time left that is divided among the vehicles left.</summary>
    private const double TimeShare = 0.95;

    /// <summary>It is complete unless some vehicle's search ran out of time or memory.</summary>
    public static (Walk[] Walks, bool IsComplete) Run(SearchInstance instance, Deadline deadline)
    {
        var isComplete = true;
        var walks = instance.Start();
        for (var vehicle = 0; vehicle < walks.Length; vehicle++)
        {
            var walk = walks[vehicle];
            if (walk.FreeLength == 0)
                continue;
            if (deadline.HasPassed)
                return (walks, IsComplete: false);

            var ownTime = deadline.Part(TimeShare / (walks.Length - vehicle));
            var (end, isWhole) = BestPathHome(instance, walks, vehicle, ownTime);
            isComplete &= isWhole;
            if (end is not null)
                walks[vehicle] = walk.With([.. walk.Cells[..walk.Fixed], .. end.CellsAfterStart()]);
        }
        return (walks, isComplete);
    }

    /// <summary>The last label at the vehicle's station; null if no path reached it.</summary>
    private static (Label? End, bool IsComplete) BestPathHome(
        SearchInstance instance,
        Walk[] walks,
        int vehicle,
        Deadline deadline
    )
    {
        var walk = walks[vehicle];
        var searched = walks
            .SelectMany(other => (other == walk ? other.Cells[..other.Fixed] : other.Cells).ToArray())
            .Where(cell => !instance.IsStation[cell])
            .ToHashSet();

        bool MayEnter(Label from, int time, int cell)
        {
            if (time + instance.MovesHome[vehicle][cell] >= walk.MaxLength)
                return false;
            if (searched.Contains(cell) && (instance.Problem.IsStrict || instance.IsTaken(walks, vehicle, time, cell)))
                return false;
            return instance.IsStation[cell] || !from.Passes(cell);
        }

        Label Extend(Label from, int cell)
        {
            var gain = searched.Contains(cell) ? 0 : instance.Gain[cell];
            var cost = cell == walk.Home ? 0 : instance.Problem.StepCost;
            return new Label(cell, from.Value + gain - cost, from);
        }

        var start = walk[walk.Fixed - 1];
        var layer = new Dictionary<int, Label> { [start] = new(start, Value: 0, Before: null) };
        Label? atHome = null;
        long labels = 0;
        for (var time = walk.Fixed; time < walk.MaxLength; time++)
        {
            if (labels >= MaxLabels || deadline.HasPassed)
                return (atHome, IsComplete: false);

            // The best labels go first, so the first path to reach a cell is the one to keep.
            var next = new Dictionary<int, Label>();
            foreach (var label in layer.Values.OrderByDescending(label => label.Value))
            {
                var neighbours = instance.Grid.NeighboursOf(label.Cell);
                var moves = label.Cell == walk.Home ? neighbours.Length + 1 : neighbours.Length;
                for (var move = 0; move < moves; move++)
                {
                    var cell = move < neighbours.Length ? neighbours[move] : walk.Home;
                    if (!next.ContainsKey(cell) && MayEnter(label, time, cell))
                        next[cell] = Extend(label, cell);
                }
            }

            layer = next;
            labels += layer.Count;
            atHome = layer.GetValueOrDefault(walk.Home) ?? atHome;
        }
        return (atHome, IsComplete: true);
    }

    /// <summary>A path, by its last cell, its value and the path before that.</summary>
    private sealed record Label(int Cell, double Value, Label? Before)
    {
        public bool Passes(int cell)
        {
            var label = this;
            while (label is not null && label.Cell != cell)
                label = label.Before;
            return label is not null;
        }

        public int[] CellsAfterStart()
        {
            var cells = new Stack<int>();
            for (var label = this; label.Before is not null; label = label.Before)
                cells.Push(label.Cell);
            return [.. cells];
        }
    }
}
