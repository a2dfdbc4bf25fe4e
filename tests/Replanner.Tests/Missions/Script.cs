using System.Globalization;
using Replanner.Api;
using Replanner.Cli.Output;
using Replanner.Missions;
using Replanner.Planning;
using Replanner.Tests.Support;
using Kind = Replanner.V1.Event.KindOneofCase;

namespace Replanner.Tests.Missions;

/// <summary>Runs a transcript's lines against the step function.</summary>
internal sealed class Script
{
    private readonly Queue<PlanRequest> _requests = [];
    private MissionState _state = null!;
    private V1.MissionSpec _spec = null!;
    private bool _slowPlanner;

    public List<string> Run(string line)
    {
        var output = new List<string>();
        try
        {
            Apply(Parse(line.Split(' ')), output);
            while (!_slowPlanner && _requests.TryDequeue(out var request))
                Apply(request.Solve(Deadline.None), output);
        }
        catch (InvalidInputException fault)
        {
            output.Add($"refused: {fault.Message}");
        }
        return [.. output.DefaultIfEmpty("nothing").Select(text => "    " + text)];
    }

    private MissionInput Parse(string[] words) =>
        words switch
        {
            ["patrol", .. var rest] => Create(rest),
            ["hello"] => new MissionInput.Hello(0),
            ["arrived", var id, var node, var energy] => new MissionInput.Arrived(
                0,
                (long)Number(id),
                node,
                Number(energy)
            ),
            ["blocked", var id] => new MissionInput.Blocked(0, (long)Number(id)),
            ["recharged", var id, var energy] => new MissionInput.Recharged(0, (long)Number(id), Number(energy)),
            ["lost"] => new MissionInput.Lost(0),
            ["cancel"] => new MissionInput.Cancel(),
            ["change", .. var json] => Change(string.Join(' ', json)),
            ["planner", "answers"] => _requests.Dequeue().Solve(Deadline.None),
            ["planner", "fails"] => _requests.Dequeue().Failed("the planner failed"),
            _ => throw new FormatException(string.Join(' ', words)),
        };

    private MissionInput.Change Change(string json)
    {
        var editor = new SpecEditor(_spec, [V1.Change.Parser.ParseJson(json)]);
        _spec = editor.Spec;
        return editor.AsInput(MissionDefinition.Read(_spec));
    }

    private MissionInput.Start Create(string[] words)
    {
        var settings = words
            .Where(word => word.Contains('='))
            .Select(word => word.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]);
        double? Setting(string name) => settings.TryGetValue(name, out var value) ? Number(value) : null;
        var spec = _spec = Patrols.Spec(
            string.Join(' ', words.Where(word => !word.Contains('='))),
            energy: Setting("energy"),
            planner: settings.GetValueOrDefault("planner", "max-budget"),
            loss: Setting("loss") ?? 1,
            reserve: Setting("reserve") ?? 0
        );
        if (Setting("threshold") is { } threshold)
            spec.Patrol.Thresholds = new() { Normal = threshold };
        (_state, _slowPlanner) = (MissionState.Of(MissionDefinition.Read(spec).Patrol), settings.ContainsKey("slow"));
        _requests.Clear();
        return new MissionInput.Start();
    }

    private void Apply(MissionInput input, List<string> output)
    {
        var turn = MissionLoop.Step(_state, input);
        _state = turn.State;
        output.AddRange(EventWriter.Write(turn).Select(Describe).OfType<string>());
        foreach (var request in turn.PlanRequests)
            _requests.Enqueue(request);
    }

    private static string? Describe(V1.Event e) =>
        e.KindCase switch
        {
            Kind.MissionCreated => null,
            Kind.CommandIssued => $"command {e.CommandIssued.Command.Id}: {Text.Of(e.CommandIssued.Command)}",
            Kind.RouteUpdated =>
                $"route {e.RouteUpdated.Mode} {string.Join(" ", e.RouteUpdated.Steps.Select(step => $"{step.NodeId}@{step.ExpectedEnergy:0.#}"))}"
                    + $" | {e.RouteUpdated.Reason} | {e.RouteUpdated.Explanation}",
            Kind.GuardIntervened => $"guard: {e.GuardIntervened.Explanation}",
            Kind.TargetsLeftOut => string.Join(
                ' ',
                Text.Of(e.TargetsLeftOut.Targets).DefaultIfEmpty("No target is left out.")
            ),
            Kind.VehicleArrived => $"{(e.VehicleArrived.VisitedTarget ? "visited" : "at")} {e.VehicleArrived.NodeId}",
            Kind.MissionFinished => string.Join(
                ' ',
                [
                    $"finished {e.MissionFinished.Outcome}, {e.MissionFinished.VisitedCount} of {e.MissionFinished.TargetCount}.",
                    .. Text.Of(e.MissionFinished.LeftOut),
                ]
            ),
            _ => e.KindCase.ToString(),
        };

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
