namespace Replanner.Vehicles.Mavlink.Ports;

/// <summary>
/// A way to an autopilot. It never waits, and opens itself again after a fault; what is written meanwhile is lost, as
/// on a radio.
/// </summary>
internal interface IPort : IDisposable
{
    /// <summary>Why it is not open just now, if it is not.</summary>
    string? Fault { get; }

    /// <summary>Returns 0 when nothing more has come.</summary>
    int Read(Span<byte> into);

    void Write(ReadOnlySpan<byte> frame);
}
