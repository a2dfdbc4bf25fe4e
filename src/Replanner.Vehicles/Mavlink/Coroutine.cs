global using Steps = System.Collections.Generic.IEnumerable<System.Collections.IEnumerable?>;

namespace Replanner.Vehicles.Mavlink;

/// <summary>
/// A procedure that runs a little at each tick, on the caller's thread. It yields <see cref="Wait"/> to pause, or
/// further steps to run them first. Dropping it stops it for certain, which cancelling a task does not.
/// </summary>
internal sealed class Coroutine(Steps steps)
{
    public const Steps? Wait = null;

    private readonly Stack<IEnumerator<System.Collections.IEnumerable?>> _calls = new([steps.GetEnumerator()]);

    /// <summary>Runs to the next pause. False once it has ended.</summary>
    public bool Step()
    {
        while (_calls.TryPeek(out var call))
        {
            if (!call.MoveNext())
                _calls.Pop();
            else if (call.Current is Steps inner)
                _calls.Push(inner.GetEnumerator());
            else
                return true;
        }
        return false;
    }
}
