using System.Diagnostics;

namespace Replanner.Load;

internal static class Timetable
{
    /// <summary>The time left until a moment on this clock; none if that has passed.</summary>
    public static TimeSpan Until(this Stopwatch clock, TimeSpan moment) =>
        TimeSpan.FromTicks(Math.Max(0, (moment - clock.Elapsed).Ticks));
}
