namespace Replanner.Planning.Recon;

/// <summary>The information that the genetic algorithm's routes are expected to bring. For one thread.</summary>
internal sealed class GeneticFitness(ReconContext context)
{
    private const int NoVehicle = -1;

    private readonly int _nodeCount = context.Problem.NodeCount;
    private readonly double[][] _survival = SurvivalMatrix(context);
    private readonly int[][] _seenBefore = [.. context.Scouts.Select(scout => scout.Seen.ToArray())];

    // By node: the worth that the routes scored so far are expected to miss.
    private readonly double[] _missed = new double[context.Problem.NodeCount];

    // By node: the number of the last route that saw it, so that nothing need be cleared between routes.
    private readonly int[] _seenBy = new int[context.Problem.NodeCount];
    private readonly int[] _carried = new int[context.Problem.NodeCount];
    private int _routesScored;

    /// <summary>By node: its information, as far as the fixed steps are not expected to bring it.</summary>
    public double[] Worth { get; } = context.Weights(NoVehicle, context.PastChances);

    public bool HasHop(int from, int to) => _survival[from][to] > 0;

    /// <param name="routes">One for each active vehicle.</param>
    public double Of(int[][] routes)
    {
        var value = 0.0;
        Worth.CopyTo(_missed, 0);
        for (var i = 0; i < routes.Length; i++)
            value = AddRoute(value, context.Active[i], routes[i]);
        return value;
    }

    /// <summary>Adds what one more route brings to a value. The end of a route always transmits.</summary>
    private double AddRoute(double value, int vehicle, int[] route)
    {
        var routeNumber = ++_routesScored;
        var scout = context.Scouts[vehicle];
        var alive = scout.Alive;
        var carriedCount = scout.Carried.Length;
        var unseenCount = _nodeCount - _seenBefore[vehicle].Length;
        scout.Carried.CopyTo(_carried, 0);
        foreach (var node in _seenBefore[vehicle])
            _seenBy[node] = routeNumber;

        for (var at = 0; at < route.Length && unseenCount + carriedCount > 0; at++)
        {
            var node = ReconStop.NodeOf(route[at]);
            if (at > 0)
                alive *= _survival[ReconStop.NodeOf(route[at - 1])][node];
            if (_seenBy[node] != routeNumber)
            {
                _seenBy[node] = routeNumber;
                _carried[carriedCount++] = node;
                unseenCount--;
            }
            if (!ReconStop.Transmits(route[at]) && at < route.Length - 1)
                continue;

            alive *= context.Success[node];
            while (carriedCount > 0)
            {
                var sent = _carried[--carriedCount];
                value += alive * _missed[sent];
                _missed[sent] *= 1 - alive;
            }
        }
        return value;
    }

    /// <summary>The chance of surviving the hop from each node to each; 0 where there is none.</summary>
    private static double[][] SurvivalMatrix(ReconContext context)
    {
        var matrix = new double[context.Problem.NodeCount][];
        for (var from = 0; from < matrix.Length; from++)
        {
            matrix[from] = new double[matrix.Length];
            foreach (var hop in context.Network.Next[from])
                matrix[from][hop.Node] = hop.Survival;
        }
        return matrix;
    }
}
