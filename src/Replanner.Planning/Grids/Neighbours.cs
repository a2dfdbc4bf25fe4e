using System.Collections;

namespace Replanner.Planning.Grids;

/// <summary>
/// The cells that one move leads to. They are held as offsets, which all cells with the same surroundings share.
/// </summary>
internal readonly struct Neighbours(int cell, int[] offsets) : IEnumerable<int>
{
    public int Length => offsets.Length;

    public int this[int index] => cell + offsets[index];

    public int Pick(SeededRandom random) => cell + random.Pick(offsets);

    /// <summary>Lets foreach run without allocating.</summary>
    public Enumerator GetEnumerator() => new(cell, offsets);

    IEnumerator<int> IEnumerable<int>.GetEnumerator()
    {
        foreach (var offset in offsets)
            yield return cell + offset;
    }

    IEnumerator IEnumerable.GetEnumerator() => ((IEnumerable<int>)this).GetEnumerator();

    public struct Enumerator(int cell, int[] offsets)
    {
        private int _index = -1;

        public readonly int Current => cell + offsets[_index];

        public bool MoveNext()
        {
            _index++;
            return _index < offsets.Length;
        }
    }
}
