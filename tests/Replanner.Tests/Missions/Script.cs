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

    /// <summary>Whether plan requests wait for a "planner" line, and are not answered at once.</summary>
    private bool _slowPlanner;

    /// <summary>The loop's answers to one input, indented as in a transcript.</summary>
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
        _spec = Patrols.Spec(
            string.Join(' ', words.Where(word => !word.Contains('='))),
            energy: Setting("energy"),
            planner: settings.GetValueOrDefault("planner", "max-budget"),
            loss: Setting("loss") ?? 1,
            reserve: Setting("reserve") ?? 0
        );
        if (Setting("threshold") is { } threshold)
            _spec.Patrol.Thresholds = new() { Normal = threshold };
        _state = MissionState.Of(MissionDefinition.Read(_spec).Patrol);
        _slowPlanner = settings.ContainsKey("slow");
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
            Kind.CommandIssued => $"command {e.CommandIssued.Command.Id}: {Describe(e.CommandIssued.Command)}",
            Kind.RouteUpdated => Describe(e.RouteUpdated),
            Kind.GuardIntervened => $"guard: {e.GuardIntervened.Explanation}",
            Kind.TargetsLeftOut => string.Join(
                ' ',
                Text.Of(e.TargetsLeftOut.Targets).DefaultIfEmpty("No target is left out.")
            ),
            Kind.VehicleArrived => $"{(e.VehicleArrived.VisitedTarget ? "visited" : "at")} {e.VehicleArrived.NodeId}",
            Kind.MissionFinished => Describe(e.MissionFinished),
            _ => e.KindCase.ToString(),
        };

    private static string Describe(V1.RouteUpdated route)
    {
        var steps = string.Join(' ', route.Steps.Select(step => $"{step.NodeId}@{step.ExpectedEnergy:0.#}"));
        return $"route {route.Mode} {steps} | {route.Reason} | {route.Explanation}";
    }

    private static string Describe(V1.MissionFinished finished)
    {
        var summary = $"finished {finished.Outcome}, {finished.VisitedCount} of {finished.TargetCount}.";
        return string.Join(' ', [summary, .. Text.Of(finished.LeftOut)]);
    }

    /// <summary>A transcript has what was decided. The wording of a finish's reason is tested elsewhere.</summary>
    private static string Describe(V1.Command command) => command.Finish is null ? Text.Of(command) : "finish";

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
