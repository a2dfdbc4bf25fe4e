namespace Replanner.Planning.Patrol.Thesis;

/// <summary>Keeps a search from circling a depot without end for next to nothing. One per depot.</summary>
internal struct LapLimit
{
    // A lap that gains less than this share of the capacity is negligible, and only so many of those are flown.
    private const double NegligibleShare = 1e-3;
    private const int MostNegligibleLaps = 8;

    private int _negligibleLaps;

    /// <summary>Whether leaving the depot with this much more energy than before is worth following up.</summary>
    public bool Allows(double improvement, double capacity)
    {
        if (improvement >= NegligibleShare * capacity)
            return true;
        _negligibleLaps++;
        return _negligibleLaps <= MostNegligibleLaps;
    }
}
