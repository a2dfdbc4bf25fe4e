using Replanner.Missions;
using Replanner.Missions.Itineraries;
using Replanner.Missions.Patrol;
using Replanner.Planning;
using Replanner.Planning.Fleet;
using Replanner.V1;

namespace Replanner.Api;

/// <summary>Applies an operator's changes to a copy of a spec.</summary>
internal sealed class SpecEditor
{
    private readonly PatrolEditor? _patrol;
    private readonly List<Change> _changes;
    private readonly int? _patrolVehiclesBefore;
    private HashSet<Zone>? _zones;

    public SpecEditor(MissionSpec spec, IList<Change> changes)
    {
        if (changes.Count == 0)
            throw new InvalidInputException("changes", "at least one is required");
        Spec = spec.Clone();
        _changes = [.. changes];
        _patrolVehiclesBefore = spec.Patrol?.Vehicles.Count;
        _patrol = Spec.Patrol is null ? null : new PatrolEditor(Spec.Patrol);
        Fields.Each("changes", changes, (change, _) => TryApply(change) ? change : throw Unsuitable(change));
        if (_changes.Exists(change => change.AddZone is not null))
            FenceLimits.CheckPointsInFlight(Spec);
    }

    /// <summary>The new spec, not yet checked as a whole.</summary>
    public MissionSpec Spec { get; }

    /// <param name="changed">The new spec, checked.</param>
    public MissionInput.Change AsInput(MissionDefinition changed)
    {
        var ids = changed.Mission.VehicleIds.ToList();
        var countBefore = _patrolVehiclesBefore ?? ids.Count;
        var earlier = ids.Take(countBefore).Index().ToDictionary(vehicle => vehicle.Item, vehicle => vehicle.Index);
        var dropped = _changes
            .Where(change => change.HasDropVehicle)
            .Select(change => earlier.Find(change.DropVehicle, "changes.dropVehicle", "vehicle"));

        MissionInput.Change input = changed.Problem is { } problem
            ? new ItineraryChange(problem, [.. OpenedHops(problem)], _changes.FindLast(edit => edit.HasFound)?.Found)
            : new PatrolChange(changed.Patrol.Problem, [.. _patrol!.Opened]);
        return input with
        {
            Dropped = [.. dropped],
            Joining =
            [
                .. Enumerable.Range(countBefore, ids.Count - countBefore).Select(changed.Mission.VehicleAtStart),
            ],
        };
    }

    private bool TryApply(Change change)
    {
        if (change.AddZone is { } zone)
        {
            _zones ??= [.. FenceOf(Spec).Zones];
            if (_zones.Add(zone))
                FenceOf(Spec).Zones.Add(zone);
            return true;
        }
        return change.HasDropVehicle || (_patrol?.Apply(change) ?? ItineraryEditor.Apply(Spec, change));
    }

    private static Fence FenceOf(MissionSpec spec) =>
        spec.ProblemCase switch
        {
            MissionSpec.ProblemOneofCase.Patrol => spec.Patrol.Fence ??= new Fence(),
            MissionSpec.ProblemOneofCase.Search => spec.Search.Fence ??= new Fence(),
            MissionSpec.ProblemOneofCase.Coverage => spec.Coverage.Fence ??= new Fence(),
            MissionSpec.ProblemOneofCase.Recon => spec.Recon.Fence ??= new Fence(),
            _ => spec.Assignment.Fence ??= new Fence(),
        };

    private InvalidInputException Unsuitable(Change change)
    {
        if (change.EditCase == Change.EditOneofCase.None)
            return new InvalidInputException("edit", "is empty, or of a kind that this daemon does not know");
        var name = Change.Descriptor.FindFieldByNumber((int)change.EditCase).JsonName;
        return new InvalidInputException("edit", $"{name} does not apply to {Spec.KindName()}");
    }

    /// <summary>A hop that was found shut is shut both ways, and so is opened both ways.</summary>
    private IEnumerable<Planning.Patrol.Hop> OpenedHops(FleetProblem problem)
    {
        int Node(string id)
        {
            var node = problem.FindNode(id);
            return node >= 0
                ? node
                : throw new InvalidInputException("changes.openEdge", $"there is no node {Fields.Quote(id)}");
        }

        foreach (var hop in _changes.Select(change => change.OpenEdge).OfType<Hop>())
        {
            yield return new(Node(hop.From), Node(hop.To));
            yield return new(Node(hop.To), Node(hop.From));
        }
    }
}
