namespace Replanner.Formats.Import;

/// <summary>The MAV_CMD numbers that mission files hold or the bridge sends, without NAV_ and DO_ prefixes.</summary>
internal static class MavCommand
{
    public const ushort Waypoint = 16;
    public const ushort LoiterUnlimited = 17;
    public const ushort LoiterTurns = 18;
    public const ushort LoiterTime = 19;
    public const ushort ReturnToLaunch = 20;
    public const ushort Land = 21;
    public const ushort Takeoff = 22;
    public const ushort LoiterToAltitude = 31;
    public const ushort NavRoi = 80;
    public const ushort SplineWaypoint = 82;
    public const ushort VtolTakeoff = 84;
    public const ushort VtolLand = 85;
    public const ushort Delay = 93;
    public const ushort ConditionDelay = 112;
    public const ushort ConditionDistance = 114;
    public const ushort Yaw = 115;
    public const ushort SetMode = 176;
    public const ushort Jump = 177;
    public const ushort ChangeSpeed = 178;
    public const ushort SetRelay = 181;
    public const ushort RepeatRelay = 182;
    public const ushort SetServo = 183;
    public const ushort RepeatServo = 184;
    public const ushort SetActuator = 187;
    public const ushort LandStart = 189;
    public const ushort Reposition = 192;
    public const ushort SetRoiLocation = 195;
    public const ushort SetRoiNextWaypointOffset = 196;
    public const ushort SetRoiNone = 197;
    public const ushort ControlVideo = 200;
    public const ushort SetRoi = 201;
    public const ushort DigicamConfigure = 202;
    public const ushort DigicamControl = 203;
    public const ushort MountConfigure = 204;
    public const ushort MountControl = 205;
    public const ushort TriggerDistance = 206;
    public const ushort Gripper = 211;
    public const ushort TriggerInterval = 214;
    public const ushort Sprayer = 216;
    public const ushort ObliqueSurvey = 260;
    public const ushort ArmDisarm = 400;
    public const ushort SetMessageInterval = 511;
    public const ushort SetCameraMode = 530;
    public const ushort SetCameraZoom = 531;
    public const ushort SetCameraFocus = 532;
    public const ushort SetCameraSource = 534;
    public const ushort GimbalManagerPitchYaw = 1000;
    public const ushort GimbalManagerConfigure = 1001;
    public const ushort ImageStartCapture = 2000;
    public const ushort ImageStopCapture = 2001;
    public const ushort RequestCameraImageCapture = 2002;
    public const ushort TriggerControl = 2003;
    public const ushort VideoStartCapture = 2500;
    public const ushort VideoStopCapture = 2501;
    public const ushort VtolTransition = 3000;
    public const ushort Gate = 4501;
    public const ushort FenceReturnPoint = 5000;
    public const ushort FenceVertexInclusion = 5001;
    public const ushort FenceVertexExclusion = 5002;
    public const ushort FenceCircleInclusion = 5003;
    public const ushort FenceCircleExclusion = 5004;
    public const ushort RallyPoint = 5100;
    public const ushort User1 = 31010;
    public const ushort Winch = 42600;

    /// <summary>The first parameter of <see cref="SetCameraZoom"/> when the second is in millimetres.</summary>
    public const double FocalLengthZoom = 3;

    /// <summary>Waypoints, spline waypoints and the four loiters.</summary>
    public static bool IsWaypoint(int command) => HasHoldTime(command) || IsCircling(command);

    /// <summary>Waypoints whose first parameter is the number of seconds to stay.</summary>
    public static bool HasHoldTime(int command) => command is Waypoint or LoiterTime or SplineWaypoint;

    public static bool IsCircling(int command) => command is LoiterUnlimited or LoiterTurns or LoiterToAltitude;

    public static bool IsLanding(int command) => command is Land or VtolLand;

    public static bool IsFenceVertex(int command) => command is FenceVertexInclusion or FenceVertexExclusion;

    public static bool IsFenceCircle(int command) => command is FenceCircleInclusion or FenceCircleExclusion;

    /// <summary>
    /// Commands for the payload, the heading and the speed. None can take the vehicle anywhere or change its mode.
    /// </summary>
    public static bool IsAction(int command) =>
        command switch
        {
            SetRelay or RepeatRelay or SetServo or RepeatServo => true,
            SetActuator or Gripper or Winch or Sprayer => true,
            Yaw or ChangeSpeed => true,
            SetCameraFocus or SetCameraSource or ObliqueSurvey => true,
            NavRoi or SetRoi or SetRoiLocation or SetRoiNextWaypointOffset or SetRoiNone => true,
            MountConfigure or MountControl or GimbalManagerPitchYaw or GimbalManagerConfigure => true,
            DigicamConfigure or DigicamControl or SetCameraMode or SetCameraZoom => true,
            TriggerDistance or TriggerInterval or TriggerControl => true,
            ImageStartCapture or ImageStopCapture or RequestCameraImageCapture => true,
            ControlVideo or VideoStartCapture or VideoStopCapture => true,
            _ => false,
        };

    /// <summary>Whether parameters 5 to 7 of a command that is no waypoint can be a place.</summary>
    public static bool LooksAtPlace(int command) => command is SetRoiLocation or SetRoi or NavRoi;
}
