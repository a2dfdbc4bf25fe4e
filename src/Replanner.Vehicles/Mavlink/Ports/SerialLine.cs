using System.IO.Ports;

namespace Replanner.Vehicles.Mavlink.Ports;

/// <summary>A serial device, which may come and go: a USB one does at every reboot of the autopilot.</summary>
internal sealed class SerialLine(string device, int baud) : IPort
{
    private const int RetryMilliseconds = 500;
    private const int TimeoutMilliseconds = 200;

    private readonly byte[] _buffer = new byte[4096];
    private SerialPort? _port;
    private long _triedAt = long.MinValue / 2;

    public string? Fault { get; private set; }

    public int Read(Span<byte> into)
    {
        try
        {
            if (_port is null && Environment.TickCount64 - _triedAt > RetryMilliseconds)
            {
                _port = new SerialPort(device, baud)
                {
                    ReadTimeout = TimeoutMilliseconds,
                    WriteTimeout = TimeoutMilliseconds,
                };
                _triedAt = Environment.TickCount64;
                _port.Open();
                Fault = null;
            }
            var count = _port?.BytesToRead > 0 ? _port.Read(_buffer, 0, _buffer.Length) : 0;
            _buffer.AsSpan(0, count).CopyTo(into);
            return count;
        }
        catch (Exception fault) when (IsDeviceFault(fault))
        {
            Drop(fault);
            return 0;
        }
    }

    public void Write(ReadOnlySpan<byte> frame)
    {
        try
        {
            _port?.Write(frame.ToArray(), 0, frame.Length);
        }
        catch (Exception fault) when (IsDeviceFault(fault))
        {
            Drop(fault);
        }
    }

    public void Dispose()
    {
        try
        {
            _port?.Dispose();
        }
        catch (IOException)
        {
            // The device has gone already.
        }
        _port = null;
    }

    private static bool IsDeviceFault(Exception fault) =>
        fault
            is IOException
                or UnauthorizedAccessException
                or InvalidOperationException
                or TimeoutException
                or ArgumentException;

    private void Drop(Exception fault)
    {
        Dispose();
        Fault = fault.GetBaseException().Message;
    }
}
