namespace Replanner.Planning.Grids;

/// <summary>Copies of some walks, with a score that follows when one of them is replaced.</summary>
internal sealed class ScoredWalks
{
    private readonly int _outside;

    /// <param name="grid">Where they are.</param>
    /// <param name="walks">They are left as they are.</param>
    /// <param name="score">With no cells in it yet.</param>
    public ScoredWalks(Grid grid, Walk[] walks, IWalkScore score)
    {
        _outside = grid.Outside;
        Walks = Copy(walks);
        Score = score;
        Free = [.. Enumerable.Range(0, walks.Length).Where(index => walks[index].FreeLength > 0)];
        for (var index = 0; index < walks.Length; index++)
            ForEachCell(index, from: 0, score.Add);
    }

    public Walk[] Walks { get; }

    public IWalkScore Score { get; }

    /// <summary>The indices of the walks that can change.</summary>
    public int[] Free { get; }

    public static Walk[] Copy(Walk[] walks) => Array.ConvertAll(walks, walk => walk.With(walk.Cells));

    public void Replace(int index, Walk walk)
    {
        ForEachCell(index, walk.Fixed, Score.Remove);
        Walks[index] = walk;
        ForEachCell(index, walk.Fixed, Score.Add);
    }

    public void CutToFixed(int index) => Replace(index, Walks[index].With(Walks[index].Cells[..Walks[index].Fixed]));

    private void ForEachCell(int index, int from, Action<int, int> rescore)
    {
        foreach (var cell in Walks[index].Cells[from..])
        {
            if (cell != _outside)
                rescore(index, cell);
        }
    }
}
