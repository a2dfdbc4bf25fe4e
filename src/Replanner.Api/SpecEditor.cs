using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Missions.Patrol;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Api;

/// <summary>Applies an operator's changes to a copy of a spec.</summary>
internal sealed class SpecEditor
{
    private readonly PatrolEditor? _patrol;
    private readonly List<Change> _changes;
    private readonly int _patrollers;

    public SpecEditor(MissionSpec spec, IList<Change> changes)
    {
        if (changes.Count == 0)
            throw new InvalidInputException("changes", "at least one is required");
        (Spec, _changes, _patrollers) = (spec.Clone(), [.. changes], spec.Patrol?.Vehicles.Count ?? 0);
        _patrol = Spec.Patrol is null ? null : new PatrolEditor(Spec.Patrol);
        Fields.Each("changes", changes, (change, _) =>
            change.HasDropVehicle || (_patrol?.Apply(change) ?? Apply(change))
                ? change
                : throw new InvalidInputException(
                    "edit",
                    change.EditCase == Change.EditOneofCase.None
                        ? "is empty, or of a kind that this daemon does not know"
                        : $"{Change.Descriptor.FindFieldByNumber((int)change.EditCase).JsonName} does not apply to {Spec.KindName()}"
                )
        );
    }

    /// <summary>The new spec, not yet checked as a whole.</summary>
    public MissionSpec Spec { get; }

    /// <param name="changed">The new spec, checked.</param>
    /// <param name="positionOf">Each vehicle's latest sampled position.</param>
    public MissionInput.Change AsInput(MissionDefinition changed, Func<int, GeoPosition?> positionOf)
    {
        var vehicles = changed
            .Mission.VehicleIds.Take(_patrol is null ? int.MaxValue : _patrollers)
            .Index()
            .ToDictionary(vehicle => vehicle.Item, vehicle => vehicle.Index);
        int[] dropped =
        [
            .. _changes
                .Where(change => change.HasDropVehicle)
                .Select(change => vehicles.Find(change.DropVehicle, "changes.dropVehicle", "vehicle")),
        ];
        if (changed.Problem is not { } problem)
        {
            return new PatrolChange(changed.Patrol.Problem, [.. _patrol!.Opened])
            {
                PositionOf = positionOf,
                Dropped = dropped,
                Joining = Spec.Patrol.Vehicles.Count - _patrollers,
            };
        }

        int Node(string id) =>
            problem.FindNode(id) is >= 0 and var node
                ? node
                : throw new InvalidInputException("changes.openEdge", $"there is no node {Fields.Quote(id)}");
        var opened = _changes
            .Select(change => change.OpenEdge)
            .OfType<Hop>()
            .SelectMany(hop =>
                new Planning.Patrol.Hop[] { new(Node(hop.From), Node(hop.To)), new(Node(hop.To), Node(hop.From)) }
            );
        return new ItineraryChange(problem, [.. opened], _changes.FindLast(change => change.HasFound)?.Found)
        {
            Dropped = dropped,
        };
    }

    /// <summary>False for a change that this kind of mission does not take.</summary>
    private bool Apply(Change change)
    {
        switch (Spec, change)
        {
            case (_, { OpenEdge: not null }):
                break;
            case ({ Search: not null }, { HasFound: true }):
                Fields.Id(change.Found, "found");
                break;
            case ({ Search: { } search }, { SetMap: { } map }):
                search.HotSpots = null;
                search.Probabilities.Clear();
                search.Probabilities.Add(map.Probabilities);
                break;
            case ({ Search: { } search }, { SetHorizon: { } set }):
                foreach (
                    var vehicle in set.VehicleId.Length == 0
                        ? [.. search.Vehicles]
                        : new[] { One(search.Vehicles, vehicle => vehicle.Id, set.VehicleId, "setHorizon.vehicleId") }
                )
                {
                    vehicle.Horizon = set.Horizon;
                }

                break;
            case ({ Coverage: { } coverage }, { AddSensor: { } sensor }):
                coverage.Sensors.Add(coverage.Sensors.Contains(sensor) ? [] : [sensor]);
                break;
            case ({ Recon: { } recon }, { SetSurvival: { } edge }):
                Replace(recon.Edges, edge);
                break;
            case ({ Recon: { } recon }, { SetTransmitSuccess: { } set }):
                One(recon.Nodes, node => node.Id, set.NodeId, "setTransmitSuccess.nodeId").TransmitSuccess =
                    Require.Between(set.TransmitSuccess, 0, 1, "setTransmitSuccess.transmitSuccess");
                break;
            case ({ Recon: { } recon }, { SetReward: { } set }):
                One(recon.Nodes, node => node.Id, set.NodeId, "setReward.nodeId").Information = Require.NonNegative(
                    set.Reward,
                    "setReward.reward"
                );
                break;
            case ({ Assignment: { } assignment }, { AddSite: { } site }):
                assignment.Sites.Add(assignment.Sites.Contains(site) ? [] : [site]);
                break;
            case ({ Assignment: { Options.Count: 0 } assignment }, { SetWindows: { } set })
                when One(assignment.Sites, site => site.Id, set.SiteId, "setWindows.siteId") is var moved:
                moved.Windows.Clear();
                moved.Windows.Add(set.Windows);
                break;
            default:
                return false;
        }
        return true;
    }

    /// <summary>Of a two-way edge that is set in one direction, the other keeps its chance.</summary>
    private static void Replace(Google.Protobuf.Collections.RepeatedField<ReconEdge> edges, ReconEdge edge)
    {
        var old = edges
            .Where(other =>
                (other.From, other.To) == (edge.From, edge.To) || (other.To, other.From) == (edge.From, edge.To)
            )
            .ToList();
        old.ForEach(other => edges.Remove(other));
        edges.Add(edge);
        if (!edge.BothWays && old.Find(other => other.BothWays || other.From == edge.To) is { } back)
        {
            edges.Add(
                new ReconEdge
                {
                    From = edge.To,
                    To = edge.From,
                    Survival = back.Survival,
                }
            );
        }
    }

    private static T One<T>(IEnumerable<T> all, Func<T, string> idOf, string id, string field) =>
        all.FirstOrDefault(one => idOf(one) == id)
        ?? throw new InvalidInputException(field, $"the mission has no {Fields.Quote(id)}");
}
