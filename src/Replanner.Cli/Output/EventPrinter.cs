using Replanner.Api;
using Replanner.Formats;
using Replanner.V1;

namespace Replanner.Cli.Output;

/// <summary>Prints a mission as it goes: a row for each hop, the decisions between them, and a summary.</summary>
internal sealed class EventPrinter
{
    // Column widths, in characters. Only a patrol's node ids are known beforehand.
    private const int DefaultNodeWidth = 10;
    private const int MaxIdWidth = 32;
    private const int ColumnGap = 2;
    private const int RouteIndent = 14;

    private readonly TextWriter _output;
    private readonly MissionSpec _spec;
    private readonly ulong _shownFrom;
    private readonly int _nodeWidth;

    // 0 for a single vehicle, which needs no column.
    private readonly int _vehicleWidth;
    private readonly Dictionary<string, VehicleState> _vehicles;
    private readonly HashSet<string> _withBattery;
    private bool _shown;
    private bool _hasFinishedAwayFromSite;
    private int _recharges;
    private int _replans;
    private int _visited;
    private uint _targets;
    private double _flown;

    /// <param name="output">Where to.</param>
    /// <param name="spec">The mission.</param>
    /// <param name="shownFrom">Events before this one are only counted.</param>
    public EventPrinter(TextWriter output, MissionSpec spec, ulong shownFrom = 0)
    {
        _output = output;
        _spec = spec;
        _shownFrom = shownFrom;
        _vehicles = InitialStates(spec);
        _withBattery = new FlightFields(spec).IdsWithBattery();

        var longestNode = spec.Patrol?.Nodes.Max(node => node.Id.Length) ?? DefaultNodeWidth;
        _nodeWidth = Math.Clamp(longestNode, "node".Length, MaxIdWidth);
        if (_vehicles.Count != 1)
            _vehicleWidth = Math.Clamp(_vehicles.Keys.Max(id => id.Length), "vehicle".Length, MaxIdWidth) + ColumnGap;

        // A target at which a vehicle starts has been visited.
        bool IsStart(Node node) => _vehicles.Values.Any(vehicle => vehicle.Node == node.Id);
        _visited = spec.Patrol?.Nodes.Count(node => node.Reward > 0 && IsStart(node)) ?? 0;
    }

    private bool ShowsEnergy => _withBattery.Count > 0;

    private int Hops => _vehicles.Values.Sum(vehicle => vehicle.Hops);

    public void Print(Event happened)
    {
        _shown = happened.Sequence >= _shownFrom;
        switch (happened)
        {
            case { MissionCreated: { } created }:
                Begin(created);
                break;
            case { RouteUpdated: { } update }:
                ShowRoute(update);
                break;
            case { VehicleArrived: { } arrived }:
                Arrive(arrived);
                break;
            case { VehicleRecharged: { } recharged }:
                Recharge(recharged);
                break;
            case { VehicleTransmitted: { } sent }:
                Remark(sent.VehicleId, "sent", $"new information worth {Text.Number(sent.Information)}");
                break;
            case { TargetFound: { } found }:
                Remark(found.VehicleId, "found", $"in cell {found.NodeId}");
                break;
            case { EdgeBlocked: { } blocked }:
                Remark(blocked.VehicleId, "blocked", $"{blocked.From} > {blocked.To}");
                break;
            case { GuardIntervened: { } guard }:
                Remark(guard.VehicleId, "guard", guard.Explanation);
                break;
            case { CommandIssued: { Command.Hold.Reason.Length: > 0 } issued }:
                Remark(issued.VehicleId, "hold", issued.Command.Hold.Reason);
                break;
            case { CommandIssued: { Command.Finish.Reason.Length: > 0 } issued }:
                _hasFinishedAwayFromSite = true;
                Remark(issued.VehicleId, "finish", issued.Command.Finish.Reason);
                break;
            case { TargetsLeftOut: { } leftOut }:
                ShowLeftOut(leftOut);
                break;
            case { VehicleLost: { } lost }:
                Remark(lost.VehicleId, "lost", $"vehicle {lost.VehicleId}, last at {lost.NodeId}");
                break;
            case { VehicleStale: { } stale }:
                Remark(stale.VehicleId, "stale", $"vehicle {stale.VehicleId} has gone silent");
                break;
            case { VehicleHeard: { } heard }:
                Remark(heard.VehicleId, "heard", $"vehicle {heard.VehicleId} is back");
                break;
            case { MissionChanged: { } changed }:
                _targets = changed.TargetCount;
                var changes = string.Join(", ", changed.Changes.Select(Text.Of));
                Remark("", "change", $"revision {changed.Revision}: {changes}");
                break;
            case { MissionCancelled: not null }:
                Remark("", "cancel", "by an operator");
                break;
            case { MissionFinished: { } finished }:
                Summarise(finished);
                break;
        }
    }

    private static Dictionary<string, VehicleState> InitialStates(MissionSpec spec)
    {
        if (spec.Patrol is null)
        {
            var mission = MissionDefinition.Reread(spec.Clone()).Mission;
            var states = new Dictionary<string, VehicleState>();
            foreach (var (index, id) in mission.VehicleIds.Index())
            {
                var start = mission.VehicleAtStart(index);
                states.Add(id, new VehicleState(mission.NodeId(start.Node), start.Energy, Hops: 0));
            }
            return states;
        }
        return spec.Patrol.Vehicles.ToDictionary(
            vehicle => vehicle.Id,
            vehicle => new VehicleState(vehicle.Start, vehicle.HasEnergy ? vehicle.Energy : vehicle.Capacity, Hops: 0)
        );
    }

    private static string EnergyColumns(string energy, string expected) => $"  {energy, 8}  {expected, 8}";

    /// <summary>A patrol's vehicle may have been added after the spec was read, and always has one.</summary>
    private bool HasBattery(string vehicle) => _spec.Patrol is not null || _withBattery.Contains(vehicle);

    private void Begin(MissionCreated created)
    {
        _targets = created.TargetCount;
        var title = _spec.Id.Length > 0 ? $"Mission {_spec.Id}" : "Mission";
        Line(null, $"{title}: {Text.Count(_targets, Text.TargetOf(_spec).Noun)}, planner {created.Planner}");
        Line(null, "");

        var energies = ShowsEnergy ? EnergyColumns("energy", "expected") : "";
        Line("vehicle", $"{"hop", 4}  {"node".PadRight(_nodeWidth)}{energies}");
        foreach (var (id, vehicle) in _vehicles.Where(vehicle => HasBattery(vehicle.Key)))
            Row(id, "", vehicle.Node, vehicle.Energy, null, "start");
    }

    private void ShowRoute(RouteUpdated update)
    {
        var isReplan = update.Reason != ReplanReason.Initial;
        if (isReplan)
            _replans++;
        Remark(update.VehicleId, isReplan ? "replan" : "plan", update.Explanation);
        Line("", $"{"", RouteIndent}{Text.Route(update.Steps)}");
    }

    private void Arrive(VehicleArrived arrived)
    {
        var before = _vehicles.GetValueOrDefault(arrived.VehicleId, new(arrived.NodeId, arrived.Energy, Hops: 0));
        var hops = before.Hops + 1;
        if (HasBattery(arrived.VehicleId))
            _flown = _flown + before.Energy - arrived.Energy;
        _vehicles[arrived.VehicleId] = new(arrived.NodeId, arrived.Energy, hops);

        var note = "";
        if (arrived.VisitedTarget)
        {
            // Both ends of a leg are targets, and are visited in one hop.
            var endsLeg = _spec.Patrol?.Legs.Any(leg => leg.NodeIds.Contains(arrived.NodeId)) == true;
            _visited += endsLeg ? 2 : 1;
            note = _spec.Patrol is null ? Text.TargetOf(_spec).Verb : $"target {_visited} of {_targets}";
        }
        double? expected = arrived.HasExpectedEnergy ? arrived.ExpectedEnergy : null;
        Row(arrived.VehicleId, $"{hops}", arrived.NodeId, arrived.Energy, expected, note);
    }

    private void Recharge(VehicleRecharged recharged)
    {
        var before = _vehicles.GetValueOrDefault(recharged.VehicleId);
        var gain = Text.Energy(recharged.Energy - before.Energy);
        Row(recharged.VehicleId, "", "", recharged.Energy, null, $"recharged by {gain}");
        _vehicles[recharged.VehicleId] = before with { Energy = recharged.Energy };
        _recharges++;
    }

    /// <summary>Before take-off each target is named; in flight a count is enough until the summary.</summary>
    private void ShowLeftOut(TargetsLeftOut leftOut)
    {
        if (Hops > 0 || leftOut.Targets.Count == 0)
        {
            Remark("", "note", $"{Text.Count(leftOut.Targets.Count, "target")} now left out");
            return;
        }
        foreach (var line in Text.Of(leftOut.Targets))
            Remark("", "note", line);
    }

    private void Summarise(MissionFinished finished)
    {
        var achieved = Text.Achieved(_spec, finished.VisitedCount, finished.TargetCount, finished.Reward);
        Line(null, "");
        Line(null, $"Mission {Text.Of(finished.Outcome)}: {achieved}.");
        Line(null, Totals(finished.Outcome));
        foreach (var line in Text.Of(finished.LeftOut))
            Line(null, line);
    }

    private string Totals(Outcome outcome)
    {
        var hops = Text.Count(Hops, "hop");
        var replans = Text.Count(_replans, "replan");
        if (!ShowsEnergy)
            return $"{hops}, {replans}.";

        var totals = $"{hops}, {Text.Count(_recharges, "recharge")}, {replans}, {Text.Energy(_flown)} energy flown.";
        if (_vehicles.Count != 1 || outcome == Outcome.Lost)
            return totals;

        // Its last node is not where it is now. The remark on its finish has said why.
        if (outcome == Outcome.Stranded)
            return $"{totals} Landed away from any landing site.";
        if (_hasFinishedAwayFromSite)
            return totals;
        var vehicle = _vehicles.Values.Single();
        return $"{totals} Landed at {vehicle.Node} with {Text.Energy(vehicle.Energy)}.";
    }

    private void Row(string vehicle, string hop, string node, double energy, double? expected, string note)
    {
        var energies = ShowsEnergy ? EnergyColumns("", "") : "";
        if (HasBattery(vehicle))
            energies = EnergyColumns(Text.Energy(energy), expected is { } value ? Text.Energy(value) : "");
        Line(vehicle, $"{hop, 4}  {node.PadRight(_nodeWidth)}{energies}  {note}");
    }

    private void Remark(string vehicle, string label, string text) => Line(vehicle, $"{"", 4}  {label, -7} {text}");

    /// <summary>In a fleet the first column says whose line it is; a null vehicle leaves the column out.</summary>
    private void Line(string? vehicle, string text)
    {
        if (!_shown)
            return;
        var column = _vehicleWidth == 0 ? null : vehicle?.PadRight(_vehicleWidth);
        _output.WriteLine(Text.Safe($"{column}{text}".TrimEnd()));
    }

    private readonly record struct VehicleState(string Node, double Energy, int Hops);
}
