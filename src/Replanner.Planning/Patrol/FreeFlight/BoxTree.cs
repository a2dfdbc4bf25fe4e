namespace Replanner.Planning.Patrol.FreeFlight;

/// <summary>
/// A bounding volume hierarchy over numbered items on a plane. It never changes, so threads share it. The library's
/// trees can neither follow a long diagonal line nor list items by distance.
/// </summary>
internal sealed class BoxTree
{
    private const int MostItemsInLeaf = 4;

    private readonly Box[] _boxes;

    /// <param name="boxes">By item.</param>
    public BoxTree(Box[] boxes)
    {
        _boxes = boxes;
        Items = [.. Enumerable.Range(0, boxes.Length)];
        var branches = new List<Branch>();
        if (boxes.Length > 0)
            AddBranch(0, boxes.Length, branches, keys: new double[boxes.Length]);
        Branches = [.. branches];
    }

    /// <summary>In the order of the leaves, in which any run of items lies close together.</summary>
    public int[] Items { get; }

    /// <summary>Depth first, so that a branch's first child follows it.</summary>
    public Branch[] Branches { get; }

    /// <summary>The items from the nearest to the farthest. Only those that are asked for are looked at.</summary>
    public IEnumerable<(int Item, double Distance)> ByDistanceFrom(double east, double north)
    {
        // The queue holds branches by their index, and items by the complement of their number.
        var queue = new PriorityQueue<int, double>();
        if (Branches.Length > 0)
            queue.Enqueue(0, 0);
        while (queue.TryDequeue(out var entry, out var distance))
        {
            if (entry < 0)
                yield return (~entry, distance);
            else
                EnqueueChildren(entry, east, north, queue);
        }
    }

    private void EnqueueChildren(int index, double east, double north, PriorityQueue<int, double> queue)
    {
        var branch = Branches[index];
        if (branch.IsLeaf)
        {
            foreach (var item in Items.AsSpan(branch.First..branch.End))
                queue.Enqueue(~item, _boxes[item].DistanceTo(east, north));
            return;
        }

        for (var child = index + 1; child < branch.Next; child = Branches[child].Next)
            queue.Enqueue(child, Branches[child].Box.DistanceTo(east, north));
    }

    /// <summary>Halves a run of items across its longer side, until the halves are leaves.</summary>
    private void AddBranch(int first, int end, List<Branch> branches, double[] keys)
    {
        var box = _boxes[Items[first]];
        for (var i = first + 1; i < end; i++)
            box = box.With(_boxes[Items[i]]);

        var index = branches.Count;
        var branch = new Branch(box, first, end, Next: 0);
        branches.Add(branch);
        if (!branch.IsLeaf)
        {
            for (var i = first; i < end; i++)
                keys[i] = box.IsWide ? _boxes[Items[i]].MiddleEast : _boxes[Items[i]].MiddleNorth;
            Array.Sort(keys, Items, first, end - first);

            var middle = (first + end) / 2;
            AddBranch(first, middle, branches, keys);
            AddBranch(middle, end, branches, keys);
        }
        branches[index] = branch with { Next = branches.Count };
    }

    /// <summary>A run of <see cref="Items"/>.</summary>
    /// <param name="Box">It holds them all.</param>
    /// <param name="First">Where the run begins.</param>
    /// <param name="End">Where it ends, exclusive.</param>
    /// <param name="Next">The branch after this one and all its children.</param>
    public readonly record struct Branch(Box Box, int First, int End, int Next)
    {
        public bool IsLeaf => End - First <= MostItemsInLeaf;
    }
}
