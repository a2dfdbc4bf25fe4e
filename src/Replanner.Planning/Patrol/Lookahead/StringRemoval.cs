namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// The ruin step: takes strings of targets out of a tour near a random one, after Christiaens and Vanden Berghe.
/// </summary>
internal sealed class StringRemoval(PlanningContext context, SeededRandom random)
{
    private const int MostStrings = 3;
    private const int LongestString = 10;

    // Of the nearby targets that are not on the tour, at most so many are listed, and one in so many is passed over.
    private const int MostLeftOutListed = 8;
    private const int PassedOverOneIn = 3;

    /// <summary>Lists the targets removed, and some near them that were not on the tour.</summary>
    public void Apply(Tour tour, List<int> unassigned)
    {
        unassigned.Clear();
        var seed = random.Pick(context.Targets);
        var neighbours = context.Matrix.NeighboursOf(seed);

        if (IsLeftOut(tour, seed))
            unassigned.Add(seed);
        for (var i = 0; i < neighbours.Length && unassigned.Count < MostLeftOutListed; i++)
        {
            if (IsLeftOut(tour, neighbours[i]) && random.Next(PassedOverOneIn) > 0)
                unassigned.Add(neighbours[i]);
        }

        var longest = 1 + random.Next(Math.Min(LongestString, context.Targets.Length));
        var strings = 1 + random.Next(MostStrings);

        // The seed itself comes first, as index -1.
        for (var i = -1; i < neighbours.Length && strings > 0; i++)
        {
            var target = i < 0 ? seed : neighbours[i];
            if (tour.Holds[target])
            {
                RemoveStringAround(tour, tour.PositionOf(target), 1 + random.Next(longest), unassigned);
                strings--;
            }
        }
    }

    private bool IsLeftOut(Tour tour, int target) => context.Reward[target] > 0 && !tour.Holds[target];

    /// <summary>A string does not reach past a depot stop, so it may be shorter than asked.</summary>
    private void RemoveStringAround(Tour tour, int position, int length, List<int> unassigned)
    {
        var first = position;
        for (var before = random.Next(length); before > 0 && tour.IsTarget(first - 1); before--)
            first--;
        var end = position + 1;
        while (end - first < length && tour.IsTarget(end))
            end++;
        unassigned.AddRange(tour.Places.AsSpan(first..end));
        tour.Remove(first, end - first);
    }
}
