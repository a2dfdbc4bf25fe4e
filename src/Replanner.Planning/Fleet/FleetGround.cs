using System.Collections.Immutable;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Fleet;

/// <summary>A vehicle of a search, coverage, recon or assignment, as something that flies.</summary>
/// <param name="Station">The node where it takes off; null if it comes from outside a grid.</param>
/// <param name="Capacity">The Wh that its battery holds; 0 if the mission gives it none.</param>
/// <param name="Energy">The Wh that it starts with.</param>
/// <param name="Model">Its costs. With no battery they only tell a shorter way from a longer.</param>
internal sealed record Aircraft(int? Station, double Capacity, double Energy, EnergyModel Model)
{
    public bool HasBattery => Capacity > 0;
}

/// <summary>What being tied to the ground adds to a search, coverage, recon or assignment.</summary>
/// <param name="Ground">The nodes' positions, and the fence.</param>
/// <param name="Aircraft">By vehicle.</param>
/// <param name="Stations">The nodes where any vehicle may land and recharge.</param>
/// <param name="Safety">The limit on risk.</param>
/// <param name="Wind">The forecast.</param>
internal sealed record FleetGround(
    Ground Ground,
    ImmutableArray<Aircraft> Aircraft,
    IReadOnlySet<int> Stations,
    Safety Safety,
    Wind Wind
);
