using Replanner.Api;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Api;

public class SpecValidationTests
{
    private static readonly Dictionary<string, Action<MissionSpec>> Faults = new()
    {
        ["planner: there is no patrol planner \"max-budgte\""] = spec => spec.Planner = "max-budgte",
        ["id: holds a control character"] = spec => spec.Id = "a\u001b[2J",
        ["timeLimitSeconds: must be above 0"] = spec => spec.TimeLimitSeconds = 0,
        ["problem: is required"] = spec => spec.Patrol = null,
        ["patrol.nodes: at least one"] = spec => spec.Patrol.Nodes.Clear(),
        ["patrol.nodes[1].id: \"s\" is also the id of nodes[0]"] = spec => spec.Patrol.Nodes[1].Id = "s",
        ["patrol.nodes[1].id: is required"] = spec => spec.Patrol.Nodes[1].Id = "",
        ["patrol.nodes[2].reward: must be a finite number"] = spec => spec.Patrol.Nodes[2].Reward = double.NaN,
        ["patrol.nodes[1].recharge.mean: must be a finite number"] = spec =>
            spec.Patrol.Nodes[1].Recharge.Mean = double.PositiveInfinity,
        ["patrol.nodes[0].geo.latitudeDeg: 91 is above 90"] = spec =>
            spec.Patrol.Nodes[0].Geo = new() { LatitudeDeg = 91, LongitudeDeg = 0 },
        ["patrol.nodes[0].geo.latitudeDeg: is required"] = spec =>
            spec.Patrol.Nodes[0].Geo = new() { LongitudeDeg = 8 },
        ["patrol.closedHops[0].to: no edge leads"] = spec =>
            spec.Patrol.ClosedHops.Add(new Hop { From = "t", To = "d" }),
        ["patrol.nodes[0].geo: is required when the mission has no edges"] = spec => spec.Patrol.Edges.Clear(),
        ["patrol.edges[0].to: there is no node \"x\""] = spec => spec.Patrol.Edges[0].To = "x",
        ["patrol.edges[0].to: the edge leads from \"s\" to itself"] = spec => spec.Patrol.Edges[0].To = "s",
        ["patrol.edges[1].to: edges[0] already leads from \"d\" to \"s\""] = spec => spec.Patrol.Edges[1].To = "s",
        ["patrol.edges[0].cost: is required"] = spec => spec.Patrol.Edges[0].Cost = null,
        ["patrol.edges[0].cost.mean: is required"] = spec => spec.Patrol.Edges[0].Cost.ClearMean(),
        ["patrol.edges[0].cost.min: must not be negative"] = spec => spec.Patrol.Edges[0].Cost.Min = -1,
        ["patrol.edges[0].cost.min: 20 is above max, 15"] = spec => spec.Patrol.Edges[0].Cost.Min = 20,
        ["patrol.edges[0].cost.mean: 16 is not between"] = spec => spec.Patrol.Edges[0].Cost.Mean = 16,
        ["patrol.edges[0].cost.mean: must lie strictly between"] = spec => spec.Patrol.Edges[0].Cost.ClearMin(),
        ["patrol.edges[0].cost.stdDev: must be below 3"] = spec =>
        {
            spec.Patrol.Edges[0].Cost.Mean = 6;
            spec.Patrol.Edges[0].Cost.StdDev = 4;
        },
        ["patrol.vehicles: at least one is required"] = spec => spec.Patrol.Vehicles.Clear(),
        ["patrol.vehicles[0].start: there is no node"] = spec => spec.Patrol.Vehicles[0].Start = "x",
        ["patrol.vehicles[0].energy: 101 is more than the capacity"] = spec => spec.Patrol.Vehicles[0].Energy = 101,
        ["patrol.vehicles[0].capacity: must be above 0"] = spec => spec.Patrol.Vehicles[0].Capacity = 0,
        ["patrol.safety.maxLossProbability: 2 is above 1"] = spec => spec.Patrol.Safety.MaxLossProbability = 2,
        ["patrol.safety.reserve: 100 leaves nothing"] = spec => spec.Patrol.Safety.Reserve = 100,
        ["patrol.thresholds.normal: must not be negative"] = spec => spec.Patrol.Thresholds = new() { Normal = -0.1 },
    };

    public static TheoryData<string> Messages => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void A_fault_is_named_with_its_path_and_cause(string message)
    {
        var spec = Patrols.Spec("s-d:5/10/15 d>t:10 d+50 t*");
        Faults[message](spec);
        Assert.StartsWith(message, Assert.Throws<InvalidInputException>(() => MissionDefinition.Read(spec)).Message);
    }
}
