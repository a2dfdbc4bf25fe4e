using System.Text;
using Replanner.Vehicles.Mavlink.Ports;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

internal delegate void FrameHandler(Frame frame);

/// <summary>Our component on a MAVLink network: it finds the vehicle, keeps its telemetry coming, and carries commands and text. It never waits.</summary>
internal sealed class Station
{
    public const byte OnboardComputer = 191;

    private const int MostReadsAtOnce = 2000;

    private readonly IPort _port;
    private readonly Signing? _signing;
    private readonly FrameReader _reader = new();
    private readonly FrameWriter _writer;
    private readonly StreamRequests _streams;
    private double _heartbeatAt = double.NegativeInfinity;
    private ushort _textId;
    private bool _hasRefusedFrames;

    /// <summary>Attends to the vehicle with that system id, or to the first one heard.</summary>
    public Station(IPort port, Signing? signing = null, byte? system = null)
    {
        (_port, _signing, _writer) = (port, signing, new FrameWriter(OnboardComputer, signing));
        (Vehicle, Commands, _streams) = (new Telemetry(system), new CommandChannel(this), new StreamRequests(this));
    }

    /// <summary>Every frame that is accepted, after the vehicle's state has taken it in.</summary>
    public event FrameHandler? Heard;

    public Telemetry Vehicle { get; }

    public CommandChannel Commands { get; }

    /// <summary>Seconds, from any start.</summary>
    public double Now => Vehicle.Now;

    public string WhySilent =>
        _port.Fault
        ?? (_hasRefusedFrames ? "frames come, but not signed with this key and a current time" : "no heartbeat");

    public bool IsForUs(byte system, byte component) =>
        (system == 0 || system == _writer.System) && component is 0 or OnboardComputer;

    /// <summary>Takes in all that has come.</summary>
    public void Receive(double now)
    {
        Vehicle.Now = now;
        for (var reads = 0; reads < MostReadsAtOnce && _port.Read(_reader.Space()) is > 0 and var count; reads++)
        {
            _reader.Advance(count);
            while (_reader.TryRead(out var frame))
                Accept(frame);
        }
    }

    /// <summary>Sends all that is due.</summary>
    public void Flush()
    {
        if (Now - _heartbeatAt >= 1)
        {
            // Always as MAVLink 2, which makes an autopilot that knows it change over.
            _port.Write(_writer.Write(new Heartbeat(0, Type: 18, Autopilot: 8, 0, SystemStatus: 4, MavlinkVersion: 3)));
            _heartbeatAt = Now;
        }
        _streams.Step();
        Commands.Flush();
    }

    public void Send<T>(in T message)
        where T : unmanaged, IMessage => _port.Write(_writer.Write(message, Vehicle.SpeaksV2));

    /// <summary>Status text for the ground station, in as many pieces as it takes.</summary>
    public void Say(string text, bool isWarning)
    {
        var letters = Encoding.ASCII.GetBytes(text.Length > 250 ? text[..250] : text);
        var id = letters.Length < StatusText.Length ? default : _textId = (ushort)(_textId % ushort.MaxValue + 1);

        // A piece that is not full ends the text, so the last may be empty.
        for (var piece = 0; piece * StatusText.Length <= letters.Length; piece++)
        {
            var message = new StatusText
            {
                Severity = (byte)(isWarning ? 4 : 6),
                Id = id,
                ChunkSeq = (byte)piece,
            };
            var rest = letters.AsSpan(piece * StatusText.Length);
            rest[..Math.Min(rest.Length, StatusText.Length)].CopyTo(message.Text);
            Send(message);
        }
    }

    private void Accept(Frame frame)
    {
        if (_signing?.Accepts(frame) == false)
        {
            _hasRefusedFrames = true;
            return;
        }
        if (!Vehicle.Hear(frame))
            return;
        _writer.System = Vehicle.Address?.System ?? _writer.System;
        if (Vehicle.Sent(frame) && frame.Is(out CommandAck ack))
            Commands.Hear(ack);
        Heard?.Invoke(frame);
    }
}
