using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Patrol.Graphs;

/// <summary>Some nodes of a patrol in free flight, arranged so that those near a node are quick to find.</summary>
internal sealed class NodeIndex
{
    private readonly PatrolGround _ground;
    private readonly Dictionary<int, Group> _byRegion = [];
    private readonly HashSet<int> _members;

    public NodeIndex(PatrolGround ground, IEnumerable<int> nodes)
    {
        _ground = ground;
        _members = [.. nodes];
        foreach (var region in _members.Order().GroupBy(ground.RegionOf))
        {
            int[] members = [.. region];
            _byRegion[region.Key] = new Group(members, new BoxTree(Array.ConvertAll(members, BoxOf)));
        }
    }

    /// <summary>In an order in which any run of them lies close together.</summary>
    public IEnumerable<int> InSpatialOrder =>
        _byRegion.OrderBy(region => region.Key).SelectMany(region => region.Value.InSpatialOrder);

    public bool Contains(int node) => _members.Contains(node);

    /// <summary>
    /// Those that the fence does not cut off from a node, the nearest first. The metres are on the plane, up to where
    /// each is entered, and so no way is shorter.
    /// </summary>
    public IEnumerable<(int Node, double Metres)> ByDistanceFrom(int node)
    {
        if (!_byRegion.TryGetValue(_ground.RegionOf(node), out var group))
            yield break;

        var point = _ground.PointOf(node);
        foreach (var (item, metres) in group.Tree.ByDistanceFrom(point.East, point.North))
            yield return (group.Nodes[item], metres);
    }

    public IEnumerable<int> NearestFirst(int node) => ByDistanceFrom(node).Select(near => near.Node);

    private Box BoxOf(int node) => Box.Around(_ground.EntryOf(node).East, _ground.EntryOf(node).North);

    private sealed record Group(int[] Nodes, BoxTree Tree)
    {
        public IEnumerable<int> InSpatialOrder => Tree.Items.Select(item => Nodes[item]);
    }
}
