using Replanner.Formats.Import;
using Replanner.Formats.Import.Flights;
using Replanner.Planning;

namespace Replanner.Formats.Export;

/// <summary>
/// Puts mission items into the form that an autopilot takes, by the loaders in PX4's and ArduPilot's sources.
/// </summary>
/// <param name="firmware">The MAV_AUTOPILOT; generic for either.</param>
/// <param name="options">If they name a firmware, commands are translated for it or refused; else only noted.</param>
internal sealed class Dialect(int firmware, ExportOptions options)
{
    private const int Shoot = 4;

    private static readonly int[] NotOnPx4 =
    [
        MavCommand.SetRelay,
        MavCommand.RepeatRelay,
        MavCommand.SetServo,
        MavCommand.RepeatServo,
        MavCommand.Sprayer,
        MavCommand.Yaw,
        MavCommand.DigicamConfigure,
        MavCommand.SetCameraZoom,
        MavCommand.RequestCameraImageCapture,
    ];

    private static readonly int[] NotOnArduPilot =
    [
        MavCommand.SetActuator,
        MavCommand.SetRoiNextWaypointOffset,
        MavCommand.ControlVideo,
        MavCommand.MountConfigure,
        MavCommand.GimbalManagerConfigure,
        MavCommand.TriggerInterval,
        MavCommand.TriggerControl,
        MavCommand.ObliqueSurvey,
        MavCommand.SetCameraMode,
        MavCommand.SetCameraSource,
        MavCommand.RequestCameraImageCapture,
    ];

    public int Firmware => firmware;

    /// <summary>ArduCopter ignores a waypoint's own heading, and PX4 has no command to turn.</summary>
    public bool TurnsByCommand { get; init; } = firmware == MavFirmware.ArduPilot;

    private bool Converts => options.Firmware is not null;

    /// <summary>Null for an item that is left out.</summary>
    public MavItem? Of(MavItem item)
    {
        item = WithoutUnset(Translated(item));
        var lacksTerrain = item.Frame == MavFrame.GlobalTerrainAlt && firmware != MavFirmware.ArduPilot;
        if (lacksTerrain && Converts)
            throw new InvalidInputException("--firmware", "PX4 takes no altitude above the terrain in a mission");
        if (lacksTerrain)
            options.Note("PX4 will not take these files, as they have altitudes above the terrain");

        (string Name, int Firmware, int[] Lacks)[] autopilots =
        [
            ("PX4", MavFirmware.Px4, NotOnPx4),
            ("ArduPilot", MavFirmware.ArduPilot, NotOnArduPilot),
        ];
        foreach (var (name, own, lacks) in autopilots)
        {
            if ((firmware != own && firmware != MavFirmware.Generic) || !lacks.Contains(item.Command))
                continue;
            var cause = $"{name} does not take {MavWords.Of(item.Command)} in a mission";
            if (!Converts)
            {
                options.Note($"{cause}; --firmware writes the files for one autopilot");
                continue;
            }

            if (PayloadChannels.Of(item).Effect == Effect.Sets)
                options.Note($"left out, as {cause}");
            else
                options.RefuseUnlessAccepted(cause);
            return null;
        }
        return item;
    }

    /// <summary>
    /// ArduPilot refuses an unset parameter, but for a heading. An unset actuator is one that stays as it is.
    /// </summary>
    private static MavItem WithoutUnset(MavItem item)
    {
        const int Heading = 3;
        var hasHeading =
            item.Command is MavCommand.Waypoint or MavCommand.Takeoff or MavCommand.VtolTakeoff
            || MavCommand.IsLanding(item.Command);
        bool MayBeUnset(int index) => item.Command == MavCommand.SetActuator || (hasHeading && index == Heading);
        return item with
        {
            Parameters = [.. item.Parameters.Select((value, i) => double.IsNaN(value) && !MayBeUnset(i) ? 0 : value)],
        };
    }

    private MavItem Translated(MavItem item)
    {
        if (!Converts)
            return item;

        var isRoi = PayloadChannels.Of(item).Channel == PayloadChannels.RegionOfInterest;
        var isOff = PayloadChannels.Of(item).Effect == Effect.SwitchesOff;
        var isPx4 = firmware == MavFirmware.Px4;
        if (isRoi && isOff)
            return item.As(isPx4 ? MavCommand.SetRoiNone : MavCommand.SetRoi);
        if (isRoi && item.HasPosition)
            return item.As(isPx4 ? MavCommand.SetRoiLocation : MavCommand.SetRoi).At(item.Position);

        // Each autopilot has taken its own command for one photo in all versions.
        if (isPx4 && item.Command == MavCommand.DigicamControl)
            return item.As(MavCommand.ImageStartCapture, 0, 0, 1);
        if (isPx4 || item.Command != MavCommand.ImageStartCapture || item.Parameters[2] != 1)
            return item;
        var photo = item.As(MavCommand.DigicamControl);
        photo.Parameters[Shoot] = 1;
        return photo;
    }
}
