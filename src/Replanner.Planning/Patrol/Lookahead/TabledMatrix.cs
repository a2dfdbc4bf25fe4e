namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>The legs of a search along edges: a table, with one more row for where the vehicle is.</summary>
internal sealed class TabledMatrix : DistanceMatrix
{
    private readonly LegTable _table;
    private readonly LegTable.Row _fromHere;
    private readonly Load[][] _legs;

    public TabledMatrix(LegTable table, int node)
        : base(table.Places, node)
    {
        _table = table;
        _fromHere = table.RowFrom(node);

        // No leg leaves the end.
        _legs = [.. table.Rows.Select(row => row.Legs), [], _fromHere.Legs];
    }

    public override bool IsUncertain => Array.Exists(_fromHere.Legs, leg => leg.Variance > 0);

    public override bool IsTabled => true;

    public override Load Leg(int from, int to) => _legs[from][to];

    public override double LeastMean(int from, int to) => _legs[from][to].Mean;

    public override int NextDetourBelow(double limit, Tour tour, int target, int position, int end)
    {
        // The first leg leaves where the vehicle is, which is not in the table.
        if (position == 1 && tour.Detour(target, 1).Mean < limit)
            return 1;

        var places = tour.Places;
        var legs = tour.Legs;
        var fromTarget = _table.MeansFrom[target];
        var intoTarget = _table.MeansInto[target];
        for (position = Math.Max(2, position); position < end; position++)
        {
            if (intoTarget[places[position - 1]] + fromTarget[places[position]] - legs[position].Mean < limit)
                break;
        }
        return position;
    }

    public override int[] NeighboursOf(int place) => _table.Neighbours[place];

    public override int[] DepotsNear(int place) => _table.NearDepots[place];

    protected override IEnumerable<int> NodesBetween(int from, int to)
    {
        var links = (from == Places.Here ? _fromHere : _table.Rows[from]).Links;
        var nodes = new Stack<int>();
        for (var node = Places.Nodes[to]; links[node] != ShortestPaths.NoLink; node = links[node])
            nodes.Push(node);
        return nodes;
    }
}
