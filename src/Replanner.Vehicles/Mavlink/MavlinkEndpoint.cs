using System.Text;
using Replanner.Vehicles.Mavlink.Ports;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Vehicles.Mavlink;

internal delegate void FrameHandler(Frame frame);

/// <summary>
/// Our component on a MAVLink network: it finds the vehicle, keeps its telemetry coming, and carries commands and text.
/// It never waits.
/// </summary>
internal sealed class MavlinkEndpoint
{
    /// <summary>Our component id, MAV_COMP_ID_ONBOARD_COMPUTER.</summary>
    public const byte OnboardComputer = 191;

    // The target system or component that means "all".
    private const byte Broadcast = 0;
    private const int MaxReadsAtOnce = 2000;
    private const int MaxTextLength = 250;
    private const double HeartbeatSeconds = 1;

    private static readonly Heartbeat OwnHeartbeat = new(
        CustomMode: 0,
        MavType.OnboardController,
        MavAutopilot.Invalid,
        BaseMode: 0,
        MavState.Active,
        MavlinkVersion: 3
    );

    private readonly IPort _port;
    private readonly Signing? _signing;
    private readonly FrameReader _reader = new();
    private readonly FrameWriter _writer;
    private readonly StreamRequests _streams;
    private double _heartbeatAt = double.NegativeInfinity;
    private ushort _textId;
    private bool _hasRefusedFrames;

    /// <summary>Attends to the vehicle with that system id, or to the first one heard.</summary>
    public MavlinkEndpoint(IPort port, Signing? signing = null, byte? system = null)
    {
        _port = port;
        _signing = signing;
        _writer = new FrameWriter(OnboardComputer, signing);
        Vehicle = new Telemetry(system);
        Commands = new CommandChannel(this);
        _streams = new StreamRequests(this);
    }

    /// <summary>Every frame that is accepted, after the vehicle's state has taken it in.</summary>
    public event FrameHandler? FrameReceived;

    public Telemetry Vehicle { get; }

    public CommandChannel Commands { get; }

    /// <summary>Seconds, from any start.</summary>
    public double Now => Vehicle.Now;

    public string SilenceReason =>
        _port.Fault
        ?? (_hasRefusedFrames ? "frames come, but not signed with this key and a current time" : "no heartbeat");

    public bool IsForUs(byte system, byte component) =>
        (system == Broadcast || system == _writer.System) && component is Broadcast or OnboardComputer;

    /// <summary>Takes in all that has come.</summary>
    public void Receive(double now)
    {
        Vehicle.Now = now;
        for (var reads = 0; reads < MaxReadsAtOnce; reads++)
        {
            var count = _port.Read(_reader.Space());
            if (count <= 0)
                break;
            _reader.Advance(count);
            while (_reader.TryRead(out var frame))
                Accept(frame);
        }
    }

    /// <summary>Sends all that is due.</summary>
    public void Flush()
    {
        if (Now - _heartbeatAt >= HeartbeatSeconds)
        {
            // Always as MAVLink 2, which makes an autopilot that knows it change over.
            _port.Write(_writer.Write(OwnHeartbeat));
            _heartbeatAt = Now;
        }
        _streams.Step();
        Commands.Flush();
    }

    public void Send<T>(in T message)
        where T : unmanaged, IMessage => _port.Write(_writer.Write(message, Vehicle.SpeaksV2));

    /// <summary>Status text for the ground station, in as many pieces as it takes.</summary>
    public void SendStatusText(string text, bool isWarning)
    {
        var letters = Encoding.ASCII.GetBytes(text.Length > MaxTextLength ? text[..MaxTextLength] : text);

        // The pieces of a long text share an id, which is never 0.
        ushort id = 0;
        if (letters.Length >= StatusText.Length)
        {
            _textId = (ushort)(_textId % ushort.MaxValue + 1);
            id = _textId;
        }

        // A piece that is not full ends the text, so the last may be empty.
        for (var piece = 0; piece * StatusText.Length <= letters.Length; piece++)
        {
            var message = new StatusText
            {
                Severity = isWarning ? MavSeverity.Warning : MavSeverity.Info,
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
        if (!Vehicle.Handle(frame))
            return;
        _writer.System = Vehicle.Address?.System ?? _writer.System;
        if (Vehicle.IsSenderOf(frame) && frame.Is(out CommandAck ack))
            Commands.Handle(ack);
        FrameReceived?.Invoke(frame);
    }
}
