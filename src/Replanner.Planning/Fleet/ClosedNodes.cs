using System.Collections.Immutable;

namespace Replanner.Planning.Fleet;

/// <summary>Why no route may have a step at a node.</summary>
internal enum Closure : byte
{
    None,
    FencedOff,
    CutOff,
    BeyondBatteries,
    GivenUp,
}

/// <summary>The nodes at which no route may have a step, each with its reason. It is immutable.</summary>
internal sealed class ClosedNodes
{
    /// <summary>By node; null if all are open.</summary>
    private readonly Closure[]? _closures;

    private ClosedNodes(Closure[]? closures) => _closures = closures;

    public static ClosedNodes None { get; } = new(null);

    public bool IsEmpty => _closures is null;

    /// <summary>Those that the fence closes, without those that are only too far away.</summary>
    public ClosedNodes ByFence => field ??= _closures is null ? None : Of(Array.ConvertAll(_closures, KeepIfByFence));

    public static ClosedNodes Of(Closure[] closures) =>
        Array.TrueForAll(closures, closure => closure == Closure.None) ? None : new ClosedNodes(closures);

    public bool Contains(int node) => _closures is not null && _closures[node] != Closure.None;

    /// <summary>These and the nodes that have been given up, of so many nodes in all.</summary>
    public ClosedNodes With(ImmutableHashSet<int> givenUp, int nodeCount)
    {
        var closures = _closures?.ToArray() ?? new Closure[nodeCount];
        foreach (var node in givenUp.Where(node => !Contains(node)))
            closures[node] = Closure.GivenUp;
        return Of(closures);
    }

    /// <summary>Why a node is closed, in the operator's words; null if it is open.</summary>
    public string? ReasonFor(int node) =>
        _closures?[node] switch
        {
            Closure.FencedOff => "it is outside the fence, or too near it",
            Closure.CutOff => "the fence cuts it off from every vehicle",
            Closure.BeyondBatteries => "no vehicle's battery lasts there and back",
            Closure.GivenUp => "it has proved too far for the battery",
            _ => null,
        };

    /// <summary>What a checker says of each closed node that a route has a step at.</summary>
    public IEnumerable<string> Violations(ImmutableArray<Step> route, Func<int, string> nodeId) =>
        route
            .Select(step => step.Node)
            .Where(Contains)
            .Distinct()
            .Select(node => $"has a step at {nodeId(node)}, though {ReasonFor(node)}");

    private static Closure KeepIfByFence(Closure closure) =>
        closure is Closure.FencedOff or Closure.CutOff ? closure : Closure.None;
}
