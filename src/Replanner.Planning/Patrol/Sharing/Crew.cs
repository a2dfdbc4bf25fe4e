namespace Replanner.Planning.Patrol.Sharing;

/// <summary>A vehicle that can take targets.</summary>
/// <param name="Graph">Where it can fly.</param>
/// <param name="Node">Where it is, or will be at the end of its hop.</param>
/// <param name="Energy">What it will have there.</param>
/// <param name="Pace">How many times longer than the others it has been taking.</param>
/// <param name="Targets">Those that it has, in the order that it would fly them.</param>
internal sealed record Crew(PatrolGraph Graph, int Node, double Energy, double Pace, int[] Targets)
{
    /// <summary>The seconds until it is at its node.</summary>
    public double BusySeconds { get; init; }

    /// <summary>The standard deviation, as a share, of what is not yet known of its costs.</summary>
    public double Uncertainty { get; init; }
}
