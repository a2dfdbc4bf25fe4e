using Replanner.Api.Payload;
using Replanner.Formats.Import.Flights;
using Replanner.V1;

namespace Replanner.Formats.Export;

/// <summary>
/// Joins hops into a sortie. Each hop sets up all that it needs, but a file is flown from its beginning, so what is in
/// force already is left out, and work goes on without a break where two legs meet.
/// </summary>
internal sealed class SortieBuilder
{
    private readonly List<NodeAction> _setup = [];
    private readonly List<Waypoint> _points = [];
    private List<NodeAction> _leaving = [];
    private bool _beginsHop;

    public void BeginHop(IEnumerable<NodeAction> leavingActions)
    {
        _leaving = [.. leavingActions];
        _beginsHop = true;
    }

    public void Add(Waypoint point)
    {
        point = point.Clone();
        if (_beginsHop && point.NodeId.Length > 0 && _points is [.., var last] && last.Geo.Equals(point.Geo))
        {
            Join(last, point);
        }
        else
        {
            Leave();
            _points.Add(point);
        }
        _leaving = [];
        _beginsHop = false;
    }

    public (List<NodeAction> Setup, List<Waypoint> Points) Finish()
    {
        Leave();
        var inForce = new Dictionary<string, NodeAction>();
        var setup = WithoutRepeats(_setup, inForce);
        foreach (var point in _points)
        {
            var actions = WithoutRepeats(point.Actions, inForce);
            point.Actions.Clear();
            point.Actions.Add(actions);
        }
        return (setup, _points);
    }

    /// <summary>The delay of an action that is left out passes to the next.</summary>
    private static List<NodeAction> WithoutRepeats(
        IEnumerable<NodeAction> actions,
        Dictionary<string, NodeAction> inForce
    )
    {
        List<NodeAction> kept = [];
        var delay = 0.0;
        foreach (var action in actions)
        {
            var plain = action.Clone();
            plain.ClearDelaySeconds();
            var lasts = action.Channel is not ("" or Aiming.HeadingChannel);
            if (lasts && plain.Equals(inForce.GetValueOrDefault(action.Channel)))
            {
                delay += action.DelaySeconds;
                continue;
            }

            // A region of interest moves the gimbal.
            if (action.Channel == PayloadChannels.RegionOfInterest)
                inForce.Remove(PayloadChannels.Gimbal);
            inForce[action.Channel] = plain;
            kept.Add(delay > 0 ? new NodeAction(action) { DelaySeconds = delay + action.DelaySeconds } : action);
            delay = 0;
        }
        return kept;
    }

    /// <summary>The wait that is left after a point's actions comes before those that are added to them.</summary>
    private static void Append(Waypoint point, IEnumerable<NodeAction> actions, double holdSeconds)
    {
        var wait = point.HoldSeconds - point.Actions.Sum(action => action.DelaySeconds);
        foreach (var action in actions)
        {
            point.Actions.Add(wait > 0 ? new NodeAction(action) { DelaySeconds = wait + action.DelaySeconds } : action);
            wait = 0;
        }
        point.HoldSeconds += holdSeconds;
    }

    private void Leave()
    {
        if (_points is [.., var last])
            Append(last, _leaving, holdSeconds: 0);
        else
            _setup.AddRange(_leaving);
    }

    /// <summary>What one hop ends with is left out if the next changes it again at once.</summary>
    private void Join(Waypoint end, Waypoint start)
    {
        static bool IsImmediate(NodeAction action) => action.Channel.Length > 0 && action.DelaySeconds == 0;
        List<NodeAction> next = [.. _leaving, .. start.Actions];
        var changed = next.TakeWhile(IsImmediate).Select(action => action.Channel).ToHashSet();
        for (var i = end.Actions.Count - 1; i >= 0 && IsImmediate(end.Actions[i]); i--)
        {
            if (changed.Contains(end.Actions[i].Channel))
                end.Actions.RemoveAt(i);
        }

        var overtaken = start.Actions.TakeWhile(IsImmediate).Select(action => action.Channel).ToHashSet();
        Append(
            end,
            [.. _leaving.Where(action => !overtaken.Contains(action.Channel)), .. start.Actions],
            start.HoldSeconds
        );
    }
}
