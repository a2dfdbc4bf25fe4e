using Replanner.Planning;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Guard;

/// <summary>One way to fly to a node, with what it costs.</summary>
/// <param name="From">The node that the vehicle last reached.</param>
/// <param name="To">The node where it ends; negative if it ends at none.</param>
/// <param name="Points">Both ends and every turn; empty in a mission with no positions.</param>
/// <param name="Cost">The energy that it takes, with all that has been learned.</param>
internal sealed record FlightPath(int From, int To, IReadOnlyList<WayPoint> Points, Distribution Cost)
{
    /// <summary>Where the vehicle is, if the path does not begin at a node.</summary>
    public Whereabouts? Start { get; init; }

    /// <summary>The part of its stated cost that no wind changes.</summary>
    public double FixedCost { get; init; }

    /// <summary>The line whose length makes up the rest of its stated cost.</summary>
    public IReadOnlyList<WayPoint> Courses { get; init; } = [];

    /// <summary>That line's length.</summary>
    public double Metres => Courses.Zip(Courses.Skip(1), (from, to) => from.MetresTo(to)).Sum();
}

/// <summary>Where a vehicle between two nodes may be: anywhere on a line from its last known point.</summary>
/// <param name="Stretch">That point, and then as far as it may have flown since.</param>
/// <param name="IsVague">Whether it has given no position of late.</param>
internal sealed record Whereabouts(IReadOnlyList<WayPoint> Stretch, bool IsVague)
{
    public WayPoint Known => Stretch[0];

    public static Whereabouts At(WayPoint point) => new([point], IsVague: false);
}

/// <summary>What a vehicle has to pay for a path with.</summary>
/// <param name="Energy">Its charge, the reserve included.</param>
/// <param name="RiskLeft">The part of the mission's allowed chance of loss that is unspent.</param>
/// <param name="Belief">What it has shown of the error that its hops share.</param>
internal readonly record struct Budget(double Energy, double RiskLeft, Belief Belief)
{
    /// <summary>The farthest that it flies between two samples; null if its samples cannot be counted on.</summary>
    public double? StrideMetres { get; init; }
}
