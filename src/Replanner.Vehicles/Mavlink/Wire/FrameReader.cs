namespace Replanner.Vehicles.Mavlink.Wire;

/// <summary>Finds frames in a stream of bytes, however it is cut up, and finds its place again after noise.</summary>
internal sealed class FrameReader
{
    private const int LongestDatagram = 1 << 16;

    private readonly byte[] _buffer = new byte[LongestDatagram + Frame.Longest];
    private int _start;
    private int _end;

    /// <summary>Where the next bytes go; room for any datagram, once the frames before it have been read.</summary>
    public Span<byte> Space()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        _end -= _start;
        _start = 0;
        return _buffer.AsSpan(_end);
    }

    public void Advance(int count) => _end += count;

    /// <summary>The frame is valid until <see cref="Space"/> is called.</summary>
    public bool TryRead(out Frame frame)
    {
        var length = Frame.Measure(_buffer.AsSpan(_start.._end));
        while (length == Frame.Invalid)
        {
            _start++;
            length = Frame.Measure(_buffer.AsSpan(_start.._end));
        }
        frame = new Frame(_buffer.AsSpan(_start, length));
        _start += length;
        return length > 0;
    }
}
