using Replanner.V1;

namespace Replanner.Api.Payload;

/// <summary>The actions that turn the aircraft or its camera, which takes time.</summary>
internal static class Aiming
{
    /// <summary>The channel that is set where the work is, though it is never switched off.</summary>
    public const string HeadingChannel = "heading";

    private const uint TurnCommand = 115;
    private const uint RateParameter = 2;

    // MAV_CMD_DO_SET_ROI_LOCATION, and the older MAV_CMD_DO_SET_ROI.
    private const uint LookAtCommand = 195;
    private const uint OldLookAtCommand = 201;

    // Nobody knows beforehand which way the aircraft will face, and on average it is a quarter turn off.
    private const double MeanTurnDegrees = 90;
    private const double UsualDegreesPerSecond = 45;
    private const double LeastDegreesPerSecond = 1;

    /// <summary>0 for an action that turns nothing.</summary>
    public static double SecondsOf(NodeAction action)
    {
        if (action.Command is LookAtCommand or OldLookAtCommand)
            return MeanTurnDegrees / UsualDegreesPerSecond;
        if (action.Command != TurnCommand)
            return 0;
        var rate = action.Parameters.GetValueOrDefault(RateParameter);
        return MeanTurnDegrees / (rate >= LeastDegreesPerSecond ? rate : UsualDegreesPerSecond);
    }

    /// <summary>The most that a vehicle waits for its turns at a node.</summary>
    public static double SecondsAt(Node node)
    {
        var hasWork = node.Actions.Count > 0 || node.HoldSeconds > 0;
        var forState = node.State.Where(action => hasWork || action.Channel == HeadingChannel).Select(SecondsOf);
        return forState.DefaultIfEmpty().Max() + node.Actions.Sum(SecondsOf);
    }
}
