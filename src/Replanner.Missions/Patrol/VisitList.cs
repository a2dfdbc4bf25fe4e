using System.Collections;
using System.Runtime.CompilerServices;

namespace Replanner.Missions.Patrol;

/// <summary>
/// An immutable list of nodes that is only appended to. A tree would leave a small object behind for every visit,
/// each among that moment's garbage, and so break up the heap of a daemon that runs for long.
/// </summary>
[CollectionBuilder(typeof(VisitList), nameof(Of))]
internal sealed class VisitList : IReadOnlyList<int>
{
    private const int RunLength = 256;

    private readonly int[][] _fullRuns;
    private readonly int[] _lastRun;

    private VisitList(int[][] fullRuns, int[] lastRun)
    {
        _fullRuns = fullRuns;
        _lastRun = lastRun;
    }

    public int Count => _fullRuns.Length * RunLength + _lastRun.Length;

    public int this[int index]
    {
        get
        {
            var run = index / RunLength;
            return run == _fullRuns.Length ? _lastRun[index % RunLength] : _fullRuns[run][index % RunLength];
        }
    }

    public static VisitList Of(ReadOnlySpan<int> nodes)
    {
        var inFullRuns = nodes.Length - nodes.Length % RunLength;
        return new VisitList([.. nodes[..inFullRuns].ToArray().Chunk(RunLength)], nodes[inFullRuns..].ToArray());
    }

    public VisitList Add(int node)
    {
        int[] lastRun = [.. _lastRun, node];
        return lastRun.Length < RunLength ? new(_fullRuns, lastRun) : new([.. _fullRuns, lastRun], []);
    }

    public IEnumerator<int> GetEnumerator() => _fullRuns.Append(_lastRun).SelectMany(run => run).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
