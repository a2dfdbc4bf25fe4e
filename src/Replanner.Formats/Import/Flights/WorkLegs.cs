using Replanner.Api;
using Replanner.Api.Payload;
using Replanner.V1;

namespace Replanner.Formats.Import.Flights;

/// <summary>
/// Makes legs of what must be flown as its author drew it: a survey's lines, and whatever is flown with something
/// switched on or more slowly than transit.
/// </summary>
internal sealed class WorkLegs(MissionDraft draft, double transitSpeed)
{
    // A gimbal that is not this far down sees something else when the line is flown backwards.
    private const double NadirBelowDegrees = -80;

    /// <summary>The nodes that begin a leg where another ends, by the id of that end.</summary>
    public Dictionary<string, Node> Twins { get; } = [];

    /// <summary>Points that are only a list, from a map or a table.</summary>
    public void AddGrids(IReadOnlyList<Node> nodes)
    {
        foreach (
            var grid in GridLines.In([.. nodes.Select(node => PatrolReader.ReadPosition(node.Geo))], isSurvey: false)
        )
        {
            var lines = grid.ConvertAll(line => nodes.Skip(line.First).Take(line.Last - line.First + 1).ToList());
            if (lines.SelectMany(line => line).Any(node => node.Reward != 1))
                continue;
            NoteGrid(lines[0][0], lines[^1][^1], lines.Count);
            foreach (var line in lines)
                AddLeg(line);
        }
    }

    public void Add(AuthoredPath path)
    {
        var stops = path.Stops;
        var (isOnLine, beginsLine) = Lines(path);
        bool IsWork(int end) =>
            end < stops.Count && (isOnLine[end] || IsSwitchedOn(stops[end].Node) || stops[end].Speed < transitSpeed);

        for (var first = 0; first < stops.Count - 1; first++)
        {
            if (!IsWork(first + 1))
                continue;
            var last = first + 1;
            while (IsWork(last + 1))
                last++;
            AddRun(stops[first..(last + 1)], beginsLine[first..(last + 1)]);
            first = last;
        }
    }

    /// <summary>
    /// A node at the same place as a leg's end, at which the next leg begins with nothing more to do.
    /// </summary>
    public static Node TwinOf(Node end, string id) =>
        new()
        {
            Id = id,
            Reward = 1,
            Geo = end.Geo.Clone(),
        };

    private static bool IsOneWay(IEnumerable<Node> nodes) =>
        nodes
            .SelectMany(node => node.State.Concat(node.Actions))
            .Any(action =>
                PayloadChannels.MayRelease(action)
                || action.Channel == PayloadChannels.Video
                || action is { Command: MavCommand.Yaw, Channel: "" }
                || (
                    action.Channel == PayloadChannels.Gimbal
                    && action.Parameters.GetValueOrDefault(1u) > NadirBelowDegrees
                )
            );

    private bool IsSwitchedOn(Node node) =>
        node.State.Any(action => draft.Flight.OffActions.ContainsKey(action.Channel));

    /// <summary>By stop: whether the way to it is on a survey's line, and whether such a line begins there.</summary>
    private (bool[] IsOnLine, bool[] BeginsLine) Lines(AuthoredPath path)
    {
        var isOnLine = new bool[path.Stops.Count];
        var beginsLine = new bool[path.Stops.Count];
        void Mark(int first, int last)
        {
            beginsLine[first] = true;
            Array.Fill(isOnLine, true, first + 1, last - first);
        }

        var next = 0;
        foreach (var survey in path.Surveys.Append(new AuthoredSurvey(path.Stops.Count, Count: 0, PointsPerLine: 1)))
        {
            foreach (var grid in GridsAmong(path, next, survey.First - next, isSurvey: false))
            {
                NoteGrid(path.Stops[grid[0].First].Node, path.Stops[grid[^1].Last].Node, grid.Count);
                grid.ForEach(line => Mark(line.First, line.Last));
            }
            foreach (var (first, last) in LinesOf(survey, path))
                Mark(first, last);
            next = survey.First + survey.Count;
        }
        return (isOnLine, beginsLine);
    }

    /// <summary>Whatever of a survey is no turn between two lines is a line.</summary>
    private static IEnumerable<(int First, int Last)> LinesOf(AuthoredSurvey survey, AuthoredPath path)
    {
        var end = survey.First + survey.Count;
        var turns = survey.PointsPerLine is { } points
            ? Enumerable
                .Range(1, survey.Count / points)
                .Select(line => survey.First + line * points)
                .Select(next => (next - 1, next))
            : GridsAmong(path, survey.First, survey.Count, isSurvey: true)
                .SelectMany(grid => grid.Zip(grid.Skip(1), (line, next) => (line.Last, next.First)))
                .Append((end - 1, end));

        var first = survey.First;
        foreach (var (from, to) in turns)
        {
            if (from > first)
                yield return (first, from);
            first = to;
        }
    }

    private static IEnumerable<List<(int First, int Last)>> GridsAmong(
        AuthoredPath path,
        int first,
        int count,
        bool isSurvey
    ) =>
        GridLines
            .In(
                [.. path.Stops.GetRange(first, count).Select(stop => PatrolReader.ReadPosition(stop.Node.Geo))],
                isSurvey
            )
            .Select(grid => grid.ConvertAll(line => (first + line.First, first + line.Last)));

    private void NoteGrid(Node first, Node last, int lines) =>
        draft.NoteOneOfMany("grids", $"{first.Id} to {last.Id} form a grid, whose {lines} lines are each flown whole");

    /// <summary>
    /// Work that goes on through a survey's turns is a leg for each line, so that sorties can share it.
    /// </summary>
    private void AddRun(List<AuthoredStop> stops, bool[] beginsLine)
    {
        foreach (var stop in stops.Skip(1))
        {
            if (stop.Speed is { } speed && speed != transitSpeed)
                stop.Node.SpeedMps = speed;
        }

        var mayBeSplit = !stops.Exists(stop => stop.Node.State.Any(action => action.Channel == PayloadChannels.Video));
        List<Node> nodes = [stops[0].Node];
        for (var i = 1; i < stops.Count; i++)
        {
            nodes.Add(stops[i].Node);
            if (!mayBeSplit || !beginsLine[i] || i == stops.Count - 1)
                continue;
            AddLeg(nodes);
            var twin = TwinOf(stops[i].Node, $"{stops[i].Node.Id}+");
            Twins[stops[i].Node.Id] = twin;
            nodes = [twin];
        }
        AddLeg(nodes);
    }

    private void AddLeg(List<Node> nodes)
    {
        var leg = new Leg { NodeIds = { nodes.Select(node => node.Id) }, OneWay = IsOneWay(nodes) };
        foreach (var inner in nodes[1..^1])
            inner.Reward = 0;

        // The state in which the first node is reached counts only if something is done there.
        if (nodes[0] is { Actions.Count: 0, HoldSeconds: 0 })
            nodes[0].State.Clear();
        MoveCommonState(nodes[0] is { Actions.Count: 0, HoldSeconds: 0 } ? nodes[1..] : nodes, leg);
        draft.Legs.Add(leg);
    }

    /// <summary>What holds all along a leg is stated once, at its start.</summary>
    private void MoveCommonState(List<Node> nodes, Leg leg)
    {
        var common = nodes[0]
            .State.Where(action =>
                action.Channel != Aiming.HeadingChannel && nodes.TrueForAll(node => node.State.Contains(action))
            );
        foreach (var action in common.ToList())
        {
            leg.StartActions.Add(action);
            if (draft.Flight.OffActions.TryGetValue(action.Channel, out var off))
                leg.EndActions.Add(off);
            nodes.ForEach(node => node.State.Remove(action));
        }
    }
}
