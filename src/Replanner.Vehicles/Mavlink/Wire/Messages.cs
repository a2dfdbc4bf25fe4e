using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Replanner.Vehicles.Mavlink.Wire;

/// <summary>
/// A message whose memory is its payload: the fields stand in wire order, with the specification's names and units.
/// </summary>
internal interface IMessage
{
    static abstract MessageType Wire { get; }
}

/// <param name="Id">Its number.</param>
/// <param name="ChecksumSeed">The specification's CRC_EXTRA.</param>
/// <param name="BaseLength">The payload without extensions, which is all that MAVLink 1 carries.</param>
internal readonly record struct MessageType(int Id, byte ChecksumSeed, int BaseLength);

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct Heartbeat(
    uint CustomMode,
    byte Type,
    byte Autopilot,
    byte BaseMode,
    byte SystemStatus,
    byte MavlinkVersion
) : IMessage
{
    public static MessageType Wire => new(0, 50, 9);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct SysStatus(
    uint OnboardControlSensorsPresent,
    uint OnboardControlSensorsEnabled,
    uint OnboardControlSensorsHealth,
    ushort Load,
    ushort VoltageBattery,
    short CurrentBattery,
    ushort DropRateComm,
    ushort ErrorsComm,
    ushort ErrorsCount1,
    ushort ErrorsCount2,
    ushort ErrorsCount3,
    ushort ErrorsCount4,
    sbyte BatteryRemaining
) : IMessage
{
    public static MessageType Wire => new(1, 124, 31);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct GlobalPositionInt(
    uint TimeBootMs,
    int Lat,
    int Lon,
    int Alt,
    int RelativeAlt,
    short Vx,
    short Vy,
    short Vz,
    ushort Hdg
) : IMessage
{
    public static MessageType Wire => new(33, 104, 28);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct MissionItem(
    float Param1,
    float Param2,
    float Param3,
    float Param4,
    float X,
    float Y,
    float Z,
    ushort Seq,
    ushort Command,
    byte TargetSystem,
    byte TargetComponent,
    byte Frame,
    byte Current,
    byte Autocontinue,
    byte MissionType
) : IMessage
{
    public static MessageType Wire => new(39, 254, 37);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct MissionRequestList(byte TargetSystem, byte TargetComponent, byte MissionType) : IMessage
{
    public static MessageType Wire => new(43, 132, 2);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct MissionCount(ushort Count, byte TargetSystem, byte TargetComponent, byte MissionType) : IMessage
{
    public static MessageType Wire => new(44, 221, 4);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct MissionAck(byte TargetSystem, byte TargetComponent, byte Type, byte MissionType) : IMessage
{
    public static MessageType Wire => new(47, 153, 3);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct MissionRequestInt(ushort Seq, byte TargetSystem, byte TargetComponent, byte MissionType)
    : IMessage
{
    public static MessageType Wire => new(51, 196, 4);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct RequestDataStream(
    ushort ReqMessageRate,
    byte TargetSystem,
    byte TargetComponent,
    byte ReqStreamId,
    byte StartStop
) : IMessage
{
    public static MessageType Wire => new(66, 148, 6);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct MissionItemInt(
    float Param1,
    float Param2,
    float Param3,
    float Param4,
    int X,
    int Y,
    float Z,
    ushort Seq,
    ushort Command,
    byte TargetSystem,
    byte TargetComponent,
    byte Frame,
    byte Current,
    byte Autocontinue,
    byte MissionType
) : IMessage
{
    public static MessageType Wire => new(73, 38, 37);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct CommandInt(
    float Param1,
    float Param2,
    float Param3,
    float Param4,
    int Param5,
    int Param6,
    float Param7,
    ushort Command,
    byte TargetSystem,
    byte TargetComponent,
    byte Frame,
    byte Current,
    byte Autocontinue
) : IMessage
{
    public static MessageType Wire => new(75, 158, 35);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct CommandLong(
    float Param1,
    float Param2,
    float Param3,
    float Param4,
    float Param5,
    float Param6,
    float Param7,
    ushort Command,
    byte TargetSystem,
    byte TargetComponent,
    byte Confirmation
) : IMessage
{
    public static MessageType Wire => new(76, 152, 33);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct CommandAck(
    ushort Command,
    byte Result,
    byte Progress,
    int ResultParam2,
    byte TargetSystem,
    byte TargetComponent
) : IMessage
{
    public static MessageType Wire => new(77, 143, 3);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct BatteryStatus : IMessage
{
    public int CurrentConsumed;
    public int EnergyConsumed;
    public short Temperature;
    public InlineArray10<ushort> Voltages;
    public short CurrentBattery;
    public byte Id;
    public byte BatteryFunction;
    public byte Type;
    public sbyte BatteryRemaining;
    public int TimeRemaining;
    public byte ChargeState;
    public InlineArray4<ushort> VoltagesExt;

    public static MessageType Wire => new(147, 154, 36);
}

/// <summary>ArduPilot's WIND.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct WindDirection(float Direction, float Speed, float SpeedZ) : IMessage
{
    public static MessageType Wire => new(168, 1, 12);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct WindCov(
    ulong TimeUsec,
    float WindX,
    float WindY,
    float WindZ,
    float VarHoriz,
    float VarVert,
    float WindAlt,
    float HorizAccuracy,
    float VertAccuracy
) : IMessage
{
    public static MessageType Wire => new(231, 105, 40);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct HomePosition : IMessage
{
    public int Latitude;
    public int Longitude;
    public int Altitude;
    public float X;
    public float Y;
    public float Z;
    public InlineArray4<float> Q;
    public float ApproachX;
    public float ApproachY;
    public float ApproachZ;

    public static MessageType Wire => new(242, 104, 52);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal record struct ExtendedSysState(byte VtolState, byte LandedState) : IMessage
{
    public static MessageType Wire => new(245, 130, 2);
}

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct StatusText : IMessage
{
    public const int Length = 50;

    public byte Severity;
    public Letters Text;
    public ushort Id;
    public byte ChunkSeq;

    public static MessageType Wire => new(253, 83, 51);

    [InlineArray(Length)]
    internal struct Letters
    {
        private byte _first;
    }
}
