using Replanner.Planning.Fleet;

namespace Replanner.Planning.Recon;

/// <summary>
/// Spells one vehicle's tour out as steps that end at the base. Nodes on the way are gathered too, and a sure
/// transmission is never passed by.
/// </summary>
internal sealed class TourExpander
{
    // A tour is cut short where the chance of getting any further is no more than this.
    private const double NegligibleChance = 1e-15;

    private readonly ReconContext _context;
    private readonly double[] _weights;
    private readonly HashSet<int> _seen;
    private readonly List<Step> _steps = [];
    private int _at;
    private double _alive;

    // Whether the vehicle has unsent information that is worth anything.
    private bool _carries;

    private TourExpander(ReconContext context, int vehicle)
    {
        var scout = context.Scouts[vehicle];
        _context = context;
        _weights = context.Weights(vehicle, context.PastChances);
        _seen = [.. scout.Seen];
        _at = scout.Track.Node;
        _alive = scout.Alive;
        _carries = scout.Carried.Any(node => _weights[node] > 0);
    }

    private bool CanTransmitHere => _context.Success[_at] > 0;

    /// <summary>The steps that follow the vehicle's fixed ones. With no tour it does not move.</summary>
    /// <remarks>
    /// Past half of the most steps it makes no more detours to transmit, and past all of them it ends its tour.
    /// </remarks>
    public static List<Step> Expand(ReconContext context, int vehicle, int[]? tour, int mostSteps)
    {
        var expander = new TourExpander(context, vehicle);
        var isCutOff = !context.Scouts[vehicle].Track.IsOut && !context.Active.Contains(vehicle);
        if (tour is not null)
            expander.Fly(tour, mostSteps);
        else if (isCutOff)
            expander.TransmitIfUseful(); // It has nothing to lose by sending.
        return expander._steps;
    }

    private void Fly(int[] tour, int mostSteps)
    {
        foreach (var stop in tour)
        {
            var node = ReconStop.NodeOf(stop);
            if (_steps.Count >= mostSteps || _alive * ChanceOfReaching(node) <= NegligibleChance)
                break;
            if (ReconStop.Transmits(stop) && node != _at && _steps.Count > mostSteps / 2)
                continue;
            if (ReconStop.Transmits(stop))
                TransmitFrom(node);
            else if (!_seen.Contains(node))
                GoTo(node);
        }
        TransmitFrom(_context.BestRelay(_at).Node);
        GoTo(_context.Problem.Base);

        // The end of a route always transmits.
        if (_steps is [.., { Transmit: false }] && CanTransmitHere)
            Transmit();
    }

    private double ChanceOfReaching(int node) => _context.Network.From(_at)[node];

    private void GoTo(int destination)
    {
        _alive *= ChanceOfReaching(destination);
        foreach (var node in _context.Network.Way(_at, destination)!)
        {
            _at = node;
            _steps.Add(new Step(node));
            if (_seen.Add(node) && _weights[node] > 0)
                _carries = true;
            if (_carries && _context.Success[node] == 1)
                Transmit();
        }
    }

    private void TransmitFrom(int relay)
    {
        if (_carries && _context.Success[relay] * ChanceOfReaching(relay) > 0)
            GoTo(relay);
        if (_at == relay)
            TransmitIfUseful();
    }

    private void TransmitIfUseful()
    {
        if (_carries && CanTransmitHere)
            Transmit();
    }

    private void Transmit()
    {
        _steps.Add(new Step(_at, Transmit: true));
        _alive *= _context.Success[_at];
        _carries = false;
    }
}
