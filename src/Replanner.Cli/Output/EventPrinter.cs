using Replanner.Api;
using Replanner.V1;
using Kind = Replanner.V1.Event.KindOneofCase;

namespace Replanner.Cli.Output;

/// <summary>Prints a mission as it goes: a row for each hop, the decisions between them, and a summary.</summary>
internal sealed class EventPrinter
{
    private readonly TextWriter _output;
    private readonly MissionSpec _spec;
    private readonly ulong _shownFrom;
    private readonly int _nodeWidth,
        _vehicleWidth;
    private readonly Dictionary<string, (string Node, double Energy, int Hops)> _vehicles;
    private bool _shown;
    private int _recharges,
        _replans,
        _visited;
    private uint _targets;
    private double _flown;

    /// <param name="output">Where to.</param>
    /// <param name="spec">The mission.</param>
    /// <param name="shownFrom">Events before this one are only counted.</param>
    public EventPrinter(TextWriter output, MissionSpec spec, ulong shownFrom = 0)
    {
        (_output, _spec, _shownFrom) = (output, spec, shownFrom);
        _vehicles = spec.Patrol?.Vehicles.ToDictionary(
            vehicle => vehicle.Id,
            vehicle => (vehicle.Start, vehicle.HasEnergy ? vehicle.Energy : vehicle.Capacity, 0)
        ) ?? MissionDefinition.Reread(spec.Clone()).Mission.VehicleIds.ToDictionary(id => id, _ => ("", 0.0, 0));
        _nodeWidth = Math.Clamp(spec.Patrol?.Nodes.Max(node => node.Id.Length) ?? 10, 4, 32);
        _vehicleWidth = _vehicles.Count == 1 ? 0 : Math.Clamp(_vehicles.Keys.Max(id => id.Length), 7, 32) + 2;
        _visited = spec.Patrol?.Nodes.Count(node =>
            node.Reward > 0 && _vehicles.Values.Any(vehicle => vehicle.Node == node.Id)
        )
            ?? 0;
    }

    private int Hops => _vehicles.Values.Sum(vehicle => vehicle.Hops);

    public void Print(Event happened)
    {
        _shown = happened.Sequence >= _shownFrom;
        switch (happened.KindCase)
        {
            case Kind.MissionCreated:
                Begin(happened.MissionCreated);
                break;
            case Kind.RouteUpdated when happened.RouteUpdated is var update:
                _replans += update.Reason == ReplanReason.Initial ? 0 : 1;
                Remark(update.VehicleId, update.Reason == ReplanReason.Initial ? "plan" : "replan", update.Explanation);
                Line("", $"{"", 14}{Text.Route(update.Steps)}");
                break;
            case Kind.VehicleArrived:
                Arrive(happened.VehicleArrived);
                break;
            case Kind.VehicleRecharged
                when happened.VehicleRecharged is var recharged
                    && _vehicles.GetValueOrDefault(recharged.VehicleId) is var before:
                Row(
                    recharged.VehicleId,
                    "",
                    "",
                    recharged.Energy,
                    null,
                    $"recharged by {Text.Energy(recharged.Energy - before.Energy)}"
                );
                (_vehicles[recharged.VehicleId], _recharges) = (
                    before with
                    {
                        Energy = recharged.Energy,
                    },
                    _recharges + 1
                );
                break;
            case Kind.VehicleTransmitted:
                Remark(
                    happened.VehicleTransmitted.VehicleId,
                    "sent",
                    $"new information worth {Text.Number(happened.VehicleTransmitted.Information)}"
                );
                break;
            case Kind.TargetFound:
                Remark(happened.TargetFound.VehicleId, "found", $"in cell {happened.TargetFound.NodeId}");
                break;
            case Kind.EdgeBlocked:
                Remark(
                    happened.EdgeBlocked.VehicleId,
                    "blocked",
                    $"{happened.EdgeBlocked.From} > {happened.EdgeBlocked.To}"
                );
                break;
            case Kind.GuardIntervened:
                Remark(happened.GuardIntervened.VehicleId, "guard", happened.GuardIntervened.Explanation);
                break;
            case Kind.TargetsLeftOut:
                // Before take-off each is named; in flight a count is enough until the summary.
                var leftOut = happened.TargetsLeftOut.Targets;
                foreach (
                    var line in Hops == 0 && leftOut.Count > 0
                        ? Text.Of(leftOut)
                        : [$"{Text.Count(leftOut.Count, "target")} now left out"]
                )
                {
                    Remark("", "note", line);
                }

                break;
            case Kind.VehicleLost:
                Remark(
                    happened.VehicleLost.VehicleId,
                    "lost",
                    $"vehicle {happened.VehicleLost.VehicleId}, last at {happened.VehicleLost.NodeId}"
                );
                break;
            case Kind.VehicleStale:
                Remark(
                    happened.VehicleStale.VehicleId,
                    "stale",
                    $"vehicle {happened.VehicleStale.VehicleId} has gone silent"
                );
                break;
            case Kind.VehicleHeard:
                Remark(happened.VehicleHeard.VehicleId, "heard", $"vehicle {happened.VehicleHeard.VehicleId} is back");
                break;
            case Kind.MissionChanged:
                _targets = happened.MissionChanged.TargetCount;
                Remark(
                    "",
                    "change",
                    $"revision {happened.MissionChanged.Revision}: {string.Join(", ", happened.MissionChanged.Changes.Select(Text.Of))}"
                );
                break;
            case Kind.MissionCancelled:
                Remark("", "cancel", "by an operator");
                break;
            case Kind.MissionFinished:
                Summarise(happened.MissionFinished);
                break;
        }
    }

    private void Begin(MissionCreated created)
    {
        _targets = created.TargetCount;
        Line(
            null,
            $"Mission{(_spec.Id.Length > 0 ? " " : "")}{_spec.Id}: {Text.Count(_targets, Text.TargetOf(_spec).Noun)}, planner {created.Planner}"
        );
        Line(null, "");
        Line(
            "vehicle",
            $"{"hop", 4}  {"node".PadRight(_nodeWidth)}{(_spec.Patrol is null ? "" : $"  {"energy", 8}  {"expected", 8}")}"
        );
        foreach (var (id, vehicle) in _vehicles.Where(_ => _spec.Patrol is not null))
            Row(id, "", vehicle.Node, vehicle.Energy, null, "start");
    }

    private void Arrive(VehicleArrived arrived)
    {
        var before = _vehicles.GetValueOrDefault(arrived.VehicleId, (Node: arrived.NodeId, arrived.Energy, Hops: 0));
        (_flown, _vehicles[arrived.VehicleId]) = (
            _flown + before.Energy - arrived.Energy,
            (arrived.NodeId, arrived.Energy, before.Hops + 1)
        );
        _visited +=
            !arrived.VisitedTarget ? 0
            : _spec.Patrol?.Legs.Any(leg => leg.NodeIds.Contains(arrived.NodeId)) == true ? 2
            : 1;
        var note =
            !arrived.VisitedTarget ? ""
            : _spec.Patrol is null ? Text.TargetOf(_spec).Verb
            : $"target {_visited} of {_targets}";
        Row(
            arrived.VehicleId,
            $"{before.Hops + 1}",
            arrived.NodeId,
            arrived.Energy,
            arrived.HasExpectedEnergy ? arrived.ExpectedEnergy : null,
            note
        );
    }

    private void Summarise(MissionFinished finished)
    {
        var landed =
            _vehicles.Values.ToList() is [var only] && finished.Outcome != Outcome.Lost
                ? $" Landed at {only.Node} with {Text.Energy(only.Energy)}."
                : "";
        Line(null, "");
        Line(
            null,
            $"Mission {Text.Of(finished.Outcome)}: {Text.Achieved(_spec, finished.VisitedCount, finished.TargetCount, finished.Reward)}."
        );
        Line(
            null,
            _spec.Patrol is null
                ? $"{Text.Count(Hops, "hop")}, {Text.Count(_replans, "replan")}."
                : $"{Text.Count(Hops, "hop")}, {Text.Count(_recharges, "recharge")}, {Text.Count(_replans, "replan")}, {Text.Energy(_flown)} energy flown.{landed}"
        );
        foreach (var line in Text.Of(finished.LeftOut))
            Line(null, line);
    }

    private void Row(string vehicle, string hop, string node, double energy, double? expected, string note)
    {
        var energies = _spec.Patrol is null
            ? ""
            : $"  {Text.Energy(energy), 8}  {(expected is { } value ? Text.Energy(value) : ""), 8}";
        Line(vehicle, $"{hop, 4}  {node.PadRight(_nodeWidth)}{energies}  {note}");
    }

    private void Remark(string vehicle, string label, string text) => Line(vehicle, $"{"", 4}  {label, -7} {text}");

    /// <summary>In a fleet the first column says whose line it is.</summary>
    private void Line(string? vehicle, string text)
    {
        if (_shown)
        {
            _output.WriteLine(
                Text.Safe($"{(_vehicleWidth == 0 ? null : vehicle?.PadRight(_vehicleWidth))}{text}".TrimEnd())
            );
        }
    }
}
