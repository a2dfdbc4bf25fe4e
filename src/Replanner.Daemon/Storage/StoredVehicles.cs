using System.Collections.Immutable;
using Replanner.Missions;
using Replanner.Missions.Execution;
using Replanner.Missions.Guard;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Daemon.Storage;

/// <summary>
/// The executive's state of a vehicle, to and from the journal's messages. Its position is left out: after a restart
/// nobody knows where it is.
/// </summary>
internal static class StoredVehicles
{
    public static StoredVehicle Write(VehicleState vehicle)
    {
        var stored = new StoredVehicle
        {
            Phase = (int)vehicle.Phase,
            Since = vehicle.Since,
            Node = vehicle.Node,
            Energy = vehicle.Energy,
            ConfirmedEnergy = vehicle.ConfirmedEnergy,
            ChargedEnergy = vehicle.ChargedEnergy,
            DepartureEnergy = vehicle.DepartureEnergy,
            RiskLeft = vehicle.RiskLeft,
            MayRecharge = vehicle.MayRecharge,
            Hops = vehicle.Hops,
            Joined = vehicle.Joined,
            Stale = vehicle.IsStale,
            SendsPositions = vehicle.SendsPositions,
            SendsEnergies = vehicle.SendsEnergies,
            LongestSampleMetres = vehicle.Sampling.LongestMetres,
            SamplesInGoodTime = vehicle.Sampling.InGoodTime,
            UnclearedMetres = vehicle.UnclearedMetres,
            WorkedCommand = vehicle.Worked?.CommandId ?? 0,
            WorkedPiece = vehicle.Worked?.Piece ?? 0,
            WorkedMetres = vehicle.Worked?.Metres ?? 0,
            WindsMeasured = vehicle.Belief.Measured.Count,
            MeasuredWindEast = vehicle.Belief.Measured.Mean.East,
            MeasuredWindNorth = vehicle.Belief.Measured.Mean.North,
            Current = Write(vehicle.Current, withPath: true),
            Interrupted = vehicle.Interrupted is null ? null : WriteInterrupted(vehicle.Interrupted),
            LastCompletedId = vehicle.LastCompletedId,
            ReturnSteps = vehicle.Return is null ? null : Write(vehicle.Return.Steps.AsSpan()),
            ReturnIsBinding = vehicle.Return?.IsBinding == true,
        };

        // The current command goes by its id. Of a replaced one's path, only an emergency landing's end is needed.
        foreach (var command in vehicle.Unanswered)
        {
            var isCurrent = command.Id == vehicle.Current.Id;
            var withPath = command.Node == Command.EmergencyLanding;
            stored.Unanswered.Add(isCurrent ? new StoredCommand { Id = command.Id } : Write(command, withPath));
        }
        if (vehicle.Belief.Sums.Any(sum => sum != 0) || vehicle.Belief.Weight > 0)
        {
            stored.BeliefWeight = vehicle.Belief.Weight;
            stored.BeliefSums.AddRange(vehicle.Belief.Sums);
        }
        return stored;
    }

    public static VehicleState Read(StoredVehicle stored, MissionKind mission, int index)
    {
        Command ReadCommand(StoredCommand command) =>
            Read(command, node => mission.GuardOf(index).Model.PositionOf(node));

        var belief = ReadBelief(stored, prior: mission.VehicleAtStart(index).Belief);
        var current = ReadCommand(stored.Current);
        return new VehicleState(stored.Node, stored.Energy, stored.RiskLeft, belief)
        {
            Phase = (VehiclePhase)stored.Phase,
            Since = stored.Since,
            ConfirmedEnergy = stored.ConfirmedEnergy,
            ChargedEnergy = stored.HasChargedEnergy ? stored.ChargedEnergy : stored.ConfirmedEnergy,
            Gauge = Gauge.At(stored.ConfirmedEnergy) with { Shown = stored.Energy },
            DepartureEnergy = stored.DepartureEnergy,
            MayRecharge = stored.MayRecharge,
            Hops = stored.Hops,
            Worked =
                stored.WorkedCommand == 0
                    ? null
                    : new WorkDone(stored.WorkedCommand, stored.WorkedPiece, stored.WorkedMetres),
            Joined = stored.Joined,
            IsStale = stored.Stale,
            SendsPositions = stored.SendsPositions,
            SendsEnergies = stored.SendsEnergies,
            Sampling = new Sampling(stored.LongestSampleMetres, stored.SamplesInGoodTime),
            UnclearedMetres = stored.UnclearedMetres,
            Current = current,
            Interrupted = stored.Interrupted is null ? null : ReadCommand(stored.Interrupted),
            Unanswered = [.. stored.Unanswered.Select(open => open.Id == current.Id ? current : ReadCommand(open))],
            LastCompletedId = stored.LastCompletedId,
            Return = stored.ReturnSteps is null
                ? null
                : new ReturnRoute(Read(stored.ReturnSteps), stored.ReturnIsBinding),
        };
    }

    public static StoredSteps Write(ReadOnlySpan<RouteStep> steps)
    {
        var stored = new StoredSteps();
        foreach (var step in steps)
        {
            stored.Nodes.Add(step.Node);
            stored.Arrivals.Add(step.Arrival);
            stored.Departures.Add(step.Departure);
            stored.TurnBackBelow.Add(step.TurnBackBelow);
        }
        return stored;
    }

    public static ImmutableArray<RouteStep> Read(StoredSteps stored) =>
        [
            .. stored.Nodes.Select(
                (node, i) => new RouteStep(node, stored.Arrivals[i], stored.Departures[i], stored.TurnBackBelow[i])
            ),
        ];

    public static void AddPath(StoredCommand stored, IEnumerable<PathPoint> path)
    {
        foreach (var point in path)
        {
            stored.PathNodes.Add(point.Node);
            if (point.Node < 0)
                stored.PathTurns.AddRange([point.Position.LatitudeDeg, point.Position.LongitudeDeg]);
        }
    }

    private static Belief ReadBelief(StoredVehicle stored, Belief prior)
    {
        if (stored is { BeliefSums.Count: 0, WindsMeasured: 0 })
            return prior;
        var measured = new MeasuredWind(
            new Wind(stored.MeasuredWindEast, stored.MeasuredWindNorth),
            stored.WindsMeasured
        );
        var sums = stored.BeliefSums.Count > 0 ? [.. stored.BeliefSums] : prior.Sums;
        return new Belief(prior.Grid, stored.BeliefWeight, sums, measured);
    }

    private static StoredCommand WriteInterrupted(Command command)
    {
        var stored = Write(command, withPath: true);
        foreach (var point in command.Path)
            stored.PathPlaces.AddRange([point.Position.LatitudeDeg, point.Position.LongitudeDeg]);
        return stored;
    }

    private static StoredCommand Write(Command command, bool withPath)
    {
        var stored = new StoredCommand
        {
            Id = command.Id,
            Kind = (int)command.Kind,
            From = command.From,
            Node = command.Node,
            Outcome = (int)command.Outcome,
            IsFromHere = command.IsFromHere,
            IsRetreat = command.IsRetreat,
            IsIdle = command.IsIdle,
            LoiterSeconds = command.LoiterSeconds,
            Reason = (int)command.Reason,
        };
        if (command.Leaves >= 0)
            stored.Leaves = command.Leaves;
        if (command.IssuedAt is { } issuedAt)
            stored.IssuedAt = issuedAt;
        if (withPath)
        {
            AddPath(stored, command.Path);
            foreach (var origin in command.Origins)
                stored.Origins.AddRange([origin.LatitudeDeg, origin.LongitudeDeg]);
        }
        return stored;
    }

    private static Command Read(StoredCommand stored, Func<int, GeoPosition?> positionOf)
    {
        var turns = new Queue<double>(stored.PathTurns);
        PathPoint PointOf(int node, int index)
        {
            if (stored.PathPlaces.Count > 0)
                return new(new GeoPosition(stored.PathPlaces[2 * index], stored.PathPlaces[2 * index + 1]), node);
            return new(node >= 0 ? positionOf(node)!.Value : new GeoPosition(turns.Dequeue(), turns.Dequeue()), node);
        }

        return new Command(stored.Id, (CommandKind)stored.Kind, stored.From, stored.Node, (Outcome)stored.Outcome)
        {
            Path = [.. stored.PathNodes.Select(PointOf)],
            IsFromHere = stored.IsFromHere,
            Origins = [.. stored.Origins.Chunk(2).Select(pair => new GeoPosition(pair[0], pair[1]))],
            IsRetreat = stored.IsRetreat,
            IsIdle = stored.IsIdle,
            Leaves = stored.HasLeaves ? stored.Leaves : -1,
            LoiterSeconds = stored.LoiterSeconds,
            IssuedAt = stored.HasIssuedAt ? stored.IssuedAt : null,
            Reason = (StopReason)stored.Reason,
        };
    }
}
