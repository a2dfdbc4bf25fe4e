using System.Runtime.CompilerServices;
using Replanner.Planning;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Daemon.Operations;

/// <summary>
/// The .NET runtime compiles code when it is first used, which for fences takes some tenths of a second. Working out a
/// made-up fence beforehand keeps that from delaying the first zone that is added in flight.
/// </summary>
internal static class FenceWarmUp
{
    private const int Zones = 40;
    private const int Rounds = 3;
    private const double SpacingM = 100;
    private const double RadiusM = 20;
    private const double MarginM = 5;

    private static int _runs;

    /// <summary>False if there was no need, as in a native build.</summary>
    public static bool RunOnce()
    {
        if (!RuntimeFeature.IsDynamicCodeCompiled || Interlocked.Increment(ref _runs) > 1)
            return false;

        var origin = new GeoPosition(0, 0);
        Zone CircleAt(int index) =>
            new(IsExclusion: true, [origin.At(SpacingM * index, SpacingM * (index % 3))], RadiusM);
        var fence = new Fence([.. Enumerable.Range(1, Zones).Select(CircleAt)], MarginM, IsUnion: false);
        for (var round = 0; round < Rounds; round++)
        {
            new ZoneOutlines(fence, origin).CountPoints(int.MaxValue);
            var airspace = Airspace.Of(fence, origin)!;
            airspace.Turns(airspace.Locate(new(0, 0)), airspace.Locate(new(SpacingM * Zones, SpacingM)));
        }
        return true;
    }
}
