using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Api.Payload;

/// <summary>Refuses state and delays that cannot be true. What a command means is the vehicle's to say.</summary>
internal static class ActionChecks
{
    // Each change of state compares all channels.
    public const int MostChannels = 64;

    private const double RoundingSeconds = 1e-6;

    public static void Check(Node node)
    {
        CheckChannels(node.State, "state");
        var delays = node.Actions.Select(
            (action, i) => Require.NonNegative(action.DelaySeconds, $"actions[{i}].delaySeconds")
        );
        if (node.Actions.Any(action => action.HasDelaySeconds) && delays.Sum() > node.HoldSeconds + RoundingSeconds)
        {
            throw new InvalidInputException(
                "holdSeconds",
                $"must cover the actions' delays, which take {delays.Sum()} s"
            );
        }
    }

    public static void Check(Leg leg)
    {
        RequireNoDelay(leg.StartActions, "startActions");
        RequireNoDelay(leg.EndActions, "endActions");
    }

    /// <summary>For a list that has one action for each channel.</summary>
    public static void CheckChannels(IList<NodeAction> actions, string field)
    {
        if (actions.Count == 0)
            return;
        if (actions.Count > MostChannels)
            throw new InvalidInputException(field, $"takes at most {MostChannels} channels");
        RequireNoDelay(actions, field);

        var seen = new HashSet<string>();
        foreach (var (i, action) in actions.Index())
        {
            var cause = action.Channel switch
            {
                "" => "is required",
                HopWork.SpeedChannel => "is kept for the speed, which speedMps gives",
                _ => seen.Add(action.Channel) ? null : $"{Fields.Quote(action.Channel)} comes twice",
            };
            if (cause is not null)
                throw new InvalidInputException($"{field}[{i}].channel", cause);
        }
    }

    private static void RequireNoDelay(IList<NodeAction> actions, string field)
    {
        foreach (var (i, action) in actions.Index())
        {
            if (action.HasDelaySeconds)
                throw new InvalidInputException($"{field}[{i}].delaySeconds", "only a node's actions may have one");
        }
    }
}
