namespace Replanner.Planning.Patrol.Thesis;

/// <summary>A path as its last edge and the label of the path before it, so paths share their beginnings.</summary>
internal readonly record struct PathLabel(int Edge, int Previous);

/// <summary>Labels by number. It grows in blocks, so nothing is copied and no space is left idle.</summary>
internal sealed class PathLabelPool
{
    private const int BlockBits = 12;
    private const int Mask = (1 << BlockBits) - 1;

    private readonly List<PathLabel[]> _blocks = [];
    private PathLabel[] _current = [];
    private int _count;

    public PathLabel this[int number] => _blocks[number >> BlockBits][number & Mask];

    public void Clear() => _count = 0;

    public int Add(PathLabel label)
    {
        if ((_count & Mask) == 0)
            OpenBlock();
        _current[_count & Mask] = label;
        return _count++;
    }

    private void OpenBlock()
    {
        if (_blocks.Count == _count >> BlockBits)
            _blocks.Add(new PathLabel[1 << BlockBits]);
        _current = _blocks[_count >> BlockBits];
    }
}
