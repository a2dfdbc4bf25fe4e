using Replanner.Api;
using Replanner.Formats.Import.Flights;
using Replanner.Planning;
using Replanner.V1;
using EnergyModel = Replanner.Planning.Patrol.FreeFlight.EnergyModel;

namespace Replanner.Formats.Import;

/// <summary>
/// Cuts each leg that is too long for a charge into parts that meet, so that nothing stays unflown. Lengths here are
/// metres of cruising that cost as much.
/// </summary>
internal sealed class LegSplitter
{
    // What a part may take of the energy left after the flights to and from it. Two fit a sortie, with room for wind.
    private const double PartShare = 0.4;

    // A leg stays whole if it takes no more than this share of the range, with the flights to and from it.
    private const double WholeLegShare = 0.8;

    // A leg is cut at one of its waypoints if that leaves a part of at least this share of the longest.
    private const double ShortestPartShare = 0.6;

    // Cuts are tried at steps of this share of the range. Where not even two steps fit, the line is out of reach.
    private const double StepShare = 0.01;
    private const int FewestSteps = 2;

    // A line of so many ranges is a mistake.
    private const int MostRanges = 100;

    private readonly Patrol _patrol;
    private readonly EnergyModel _model;
    private readonly NearestPlaces _depots;
    private readonly double _range;

    // The new nodes, by the id of the node that they go before.
    private readonly Dictionary<string, List<Node>> _cuts = [];
    private int _nodeCount;

    private LegSplitter(Patrol patrol, EnergyModel model)
    {
        _patrol = patrol;
        _model = model;
        _nodeCount = patrol.Nodes.Count;
        _depots = new NearestPlaces(patrol.Nodes.Where(node => node.Recharge is not null).Select(At));
        var usableWh = patrol.Vehicles[0].Capacity - patrol.Safety.Reserve - model.TakeOffWh - model.LandingWh;
        _range = usableWh / (model.CruiseCost(metres: 1) * (1 + model.Uncertainty));
    }

    private double Step => StepShare * _range;

    /// <summary>The metres from a depot beyond which no part is worth making.</summary>
    private double Reach => (_range - FewestSteps * Step / PartShare) / 2;

    /// <param name="patrol">Is changed.</param>
    /// <param name="source">The file that a fault names.</param>
    /// <param name="note">Is told of each leg that is cut.</param>
    public static void Split(Patrol patrol, string source, Action<string> note)
    {
        var vehicle = patrol.Vehicles[0];
        var model = Fields.Under("energyModel", () => EnergyModelReader.Read(vehicle.EnergyModel, isFreeFlight: true));
        if (patrol.Legs.Count == 0)
            return;

        var nodes = patrol.Nodes.ToDictionary(node => node.Id);
        var splitter = new LegSplitter(patrol, model);
        foreach (var leg in patrol.Legs.ToList())
        {
            var line = leg.NodeIds.Select(id => nodes[id]).ToList();
            var cuts = splitter.NeedsCuts(line) ? splitter.ChooseCuts(splitter.MarksAlong(line)) : [];
            if (cuts.Count == 0)
                continue;

            splitter.Cut(leg, line, cuts);
            splitter.RequireRoom(source);
            note(
                $"the line from {line[0].Id} to {line[^1].Id} is too long for one charge, "
                    + $"and is flown in {cuts.Count + 1} parts"
            );
        }
        splitter.InsertCuts();
    }

    private static GeoPosition At(Node node) => PatrolReader.ReadPosition(node.Geo);

    private bool NeedsCuts(List<Node> line)
    {
        var length = Waiting(line[0]) + line.Zip(line.Skip(1), (from, to) => Flying(from, to) + Waiting(to)).Sum();
        var sortie = _depots.MetresFrom(At(line[0])) + length + _depots.MetresFrom(At(line[^1]));
        return sortie > WholeLegShare * _range && length < MostRanges * _range;
    }

    private double Flying(Node from, Node to) =>
        At(from).MetresTo(At(to)) * (to.HasSpeedMps ? _model.CostFactorAt(to.SpeedMps) : 1);

    private double Waiting(Node node) =>
        _model.HoverCost(node.HoldSeconds + _model.StopSeconds) / _model.CruiseCost(metres: 1);

    /// <summary>A line's waypoints, and the places between them at which it could be cut.</summary>
    private List<Mark> MarksAlong(List<Node> line)
    {
        List<Mark> marks = [new(Next: 1, Share: 0, Length: 0, _depots.MetresFrom(At(line[0])))];
        var length = Waiting(line[0]);
        for (var next = 1; next < line.Count; next++)
        {
            var from = line[next - 1];
            var to = line[next];
            var flying = Flying(from, to);
            var metres = At(from).MetresTo(At(to));

            // Between altitudes in different frames there is none to interpolate.
            var share = from.Geo.AltitudeFrame == to.Geo.AltitudeFrame ? 0.0 : 1;
            while (true)
            {
                share += Math.Max(Step / flying, (marks[^1].FromDepot - Reach) / metres);
                if (!(share < 1 - Step / flying / 2))
                    break;
                var fromDepot = _depots.MetresFrom(At(from).Towards(At(to), share));
                marks.Add(new Mark(next, share, length + share * flying, fromDepot));
            }
            length += flying + Waiting(to);
            marks.Add(new Mark(next + 1, Share: 0, length, _depots.MetresFrom(At(to))));
        }
        return marks;
    }

    /// <summary>Parts are long near a depot and short far from one. What is out of reach is one part.</summary>
    private List<Mark> ChooseCuts(List<Mark> marks)
    {
        List<Mark> cuts = [];
        var first = 0;
        while (true)
        {
            var last =
                marks[first].FromDepot > Reach
                    ? marks.FindIndex(first, mark => mark.FromDepot <= Reach)
                    : EndOfPart(marks, first);
            if (last < 0 || last == marks.Count - 1)
                return cuts;
            cuts.Add(marks[last]);
            first = last;
        }
    }

    private int EndOfPart(List<Mark> marks, int first)
    {
        var start = marks[first];
        bool Fits(Mark end) => end.Length - start.Length <= PartShare * (_range - start.FromDepot - end.FromDepot);

        var longest = first + 1;
        while (longest + 1 < marks.Count && Fits(marks[longest + 1]))
            longest++;
        var least = double.Lerp(start.Length, marks[longest].Length, ShortestPartShare);
        var waypoint = marks.FindLastIndex(longest, longest - first, mark => mark.Share == 0 && mark.Length >= least);
        return waypoint < 0 ? longest : waypoint;
    }

    /// <summary>The leg becomes the first part, and the others are added to the patrol.</summary>
    private void Cut(Leg leg, List<Node> line, List<Mark> cuts)
    {
        var name = line[0].Id;
        leg.NodeIds.Clear();
        var empty = leg.Clone();
        var part = leg;
        var taken = 0;
        foreach (var (index, (next, share, _, _)) in cuts.Index())
        {
            part.NodeIds.Add(line[taken..next].Select(node => node.Id));
            taken = next;

            var end = share == 0 ? line[next - 1] : CutPoint(line[next - 1], line[next], share, $"{name}.{index + 1}a");
            var start = WorkLegs.TwinOf(end, share == 0 ? $"{end.Id}+" : $"{name}.{index + 1}b");
            Node[] added = share == 0 ? [start] : [end, start];
            end.Reward = 1;
            _cuts.TryAdd(line[next].Id, []);
            _cuts[line[next].Id].AddRange(added);
            _nodeCount += added.Length;

            part.NodeIds.Add(added[..^1].Select(node => node.Id));
            part = new Leg(empty) { NodeIds = { start.Id } };
            _patrol.Legs.Add(part);
        }
        part.NodeIds.Add(line[taken..].Select(node => node.Id));
    }

    /// <summary>It is reached as the next node would be.</summary>
    private static Node CutPoint(Node before, Node next, double share, string id)
    {
        var node = new Node
        {
            Id = id,
            Geo = WayWriter.Between(before.Geo, next.Geo, share),
            State = { next.State },
        };
        if (next.HasSpeedMps)
            node.SpeedMps = next.SpeedMps;
        return node;
    }

    private void RequireRoom(string source)
    {
        if (_nodeCount <= PatrolReader.MostFreeFlightNodes)
            return;
        throw new InvalidInputException(
            source,
            "its survey's lines are too long for one charge, and cut into parts they make too many places; "
                + $"free flight takes at most {PatrolReader.MostFreeFlightNodes}"
        );
    }

    private void InsertCuts()
    {
        var nodes = _patrol.Nodes.ToList();
        _patrol.Nodes.Clear();
        foreach (var node in nodes)
        {
            if (_cuts.TryGetValue(node.Id, out var before))
                _patrol.Nodes.Add(before);
            _patrol.Nodes.Add(node);
        }
    }

    /// <summary>A place on a line.</summary>
    /// <param name="Next">The index of the node after it.</param>
    /// <param name="Share">Of the way to that node; 0 at a waypoint.</param>
    /// <param name="Length">From the line's start.</param>
    /// <param name="FromDepot">Metres from the nearest.</param>
    private readonly record struct Mark(int Next, double Share, double Length, double FromDepot);
}
