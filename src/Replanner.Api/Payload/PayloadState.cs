using Replanner.V1;

namespace Replanner.Api.Payload;

/// <summary>
/// What is in force on a vehicle during one hop, and the actions and waits that have brought that about.
/// </summary>
/// <param name="offActions">By channel, for those that are off in transit.</param>
internal sealed class PayloadState(IReadOnlyDictionary<string, NodeAction> offActions)
{
    private readonly OrderedDictionary<string, NodeAction> _inForce = [];
    private List<NodeAction> _actions = [];
    private double _holdSeconds;

    // The wait that the next action is to have before it, and that which the latest turn still needs.
    private double _pendingSeconds;
    private double _turningSeconds;

    public bool IsOffInTransit(NodeAction action) => offActions.ContainsKey(action.Channel);

    /// <summary>Does an action, whatever is in force.</summary>
    public void Do(NodeAction action)
    {
        Wait(action.DelaySeconds);
        if (action.Channel.Length == 0)
            FinishTurning();

        var done = action.Clone();
        done.ClearDelaySeconds();
        Remember(done);
        _actions.Add(
            _pendingSeconds > 0 || action.HasDelaySeconds ? new(done) { DelaySeconds = _pendingSeconds } : done
        );
        _pendingSeconds = 0;
        _turningSeconds = Math.Max(_turningSeconds, Aiming.SecondsOf(action));
    }

    /// <summary>Does an action, unless it is in force already.</summary>
    public void Set(NodeAction action)
    {
        var isOff = offActions.TryGetValue(action.Channel, out var off) && off.Equals(action);
        if (!_inForce.TryGetValue(action.Channel, out var present) ? !isOff : !present.Equals(action))
            Do(action);
    }

    /// <summary>Switches off whatever a state does not hold, and then sets that.</summary>
    public void ChangeTo(IReadOnlyList<NodeAction> state)
    {
        foreach (var channel in _inForce.Keys.ToList())
        {
            if (offActions.TryGetValue(channel, out var off) && state.All(action => action.Channel != channel))
                Do(off);
        }
        foreach (var action in state)
            Set(action);
    }

    /// <summary>So that a channel is set again, even to what it is.</summary>
    public void Forget(string channel) => _inForce.Remove(channel);

    public void Wait(double seconds)
    {
        _pendingSeconds += seconds;
        _holdSeconds += seconds;
        _turningSeconds = Math.Max(0, _turningSeconds - seconds);
    }

    public void FinishTurning() => Wait(_turningSeconds);

    /// <summary>What has been done since this was last asked, and how long that holds the vehicle.</summary>
    public (List<NodeAction> Actions, double HoldSeconds) Leave()
    {
        var left = (_actions, _holdSeconds);
        _actions = [];
        _holdSeconds = 0;
        _pendingSeconds = 0;
        _turningSeconds = 0;
        return left;
    }

    private void Remember(NodeAction action)
    {
        if (action.Channel.Length == 0)
            return;
        _inForce.Remove(action.Channel);
        if (!offActions.TryGetValue(action.Channel, out var off) || !off.Equals(action))
            _inForce[action.Channel] = action;
    }
}
