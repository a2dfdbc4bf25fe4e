using Replanner.Planning;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Api;

/// <summary>How intricate a fence may be. A stored mission is not held to these.</summary>
internal static class FenceLimits
{
    private const int MostCorners = 1000;
    private const int MostPoints = 5000;

    // A zone that is added in flight is a fact, so there is room for many more than a mission may begin with.
    private const int MostPointsInFlight = 15_000;

    /// <summary>For a new mission, before its zones are joined into one area.</summary>
    public static void CheckPoints(V1.MissionSpec spec) => CheckPoints(spec, MostPoints);

    /// <summary>The same after a change that adds a zone.</summary>
    public static void CheckPointsInFlight(V1.MissionSpec spec) => CheckPoints(spec, MostPointsInFlight);

    /// <summary>For a new mission, once the area is known.</summary>
    public static void CheckCorners(V1.MissionSpec spec, Airspace? airspace)
    {
        if (airspace?.CornerCount > MostCorners)
        {
            throw new InvalidInputException(
                $"{spec.KindName()}.fence",
                $"has {airspace.CornerCount} corners to fly around; at most {MostCorners} can be"
            );
        }
    }

    private static void CheckPoints(V1.MissionSpec spec, int most)
    {
        if (Outlines(FenceOf(spec))?.CountPoints(most) > most)
        {
            throw new InvalidInputException(
                $"{spec.KindName()}.fence",
                $"its zones have too many corners and crossings, with {ZoneOutlines.CircleSides} corners to a circle; "
                    + $"at most {most} are possible"
            );
        }
    }

    private static V1.Fence? FenceOf(V1.MissionSpec spec) =>
        spec.Patrol?.Fence ?? spec.Search?.Fence ?? spec.Coverage?.Fence ?? spec.Recon?.Fence ?? spec.Assignment?.Fence;

    /// <summary>Null if there are no zones, or if one is faulty, which the mission's reader will say.</summary>
    private static ZoneOutlines? Outlines(V1.Fence? fence)
    {
        if (fence?.Zones is not [var first, ..] || (first.Centre ?? first.Polygon.FirstOrDefault()) is not { } point)
            return null;
        try
        {
            var origin = PatrolReader.ReadPosition(point);
            return new ZoneOutlines(FreeFlightReader.ReadFence(fence, start: null)!, origin);
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }
}
