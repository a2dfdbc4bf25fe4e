namespace Replanner.Planning.Patrol.Thesis;

/// <summary>Keeps a search from circling a depot without end for next to nothing. One per depot.</summary>
internal struct LapLimit
{
    private const double NegligibleShare = 1e-3;
    private const int NegligibleLaps = 8;

    private int _laps;

    /// <summary>Whether leaving the depot with this much more energy than before is worth following up.</summary>
    public bool Allows(double improvement, double capacity) =>
        improvement >= NegligibleShare * capacity || ++_laps <= NegligibleLaps;
}
