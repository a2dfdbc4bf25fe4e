// Plans a patrol in this process, and then flies it against a daemon as a vehicle whose battery never drains.
using Grpc.Core;
using Replanner.Api;
using Replanner.Api.Client;
using Replanner.V1;

var spec = MissionSpec.Parser.ParseJson(File.ReadAllText(args[1]));
var plan = MissionPlanner.Plan(spec);
Console.WriteLine(
    $"planned: reward {plan.Objective}, {MissionPlanner.Check(spec, plan).Violations.Count} rules broken"
);

using var daemon = new DaemonClient(args[0]);
var (id, vehicle) = (
    (await daemon.Missions.CreateMissionAsync(new() { Spec = spec })).Mission.Id,
    spec.Patrol.Vehicles[0]
);
using var link = daemon.Link(id);
await link.RequestStream.WriteAsync(
    new()
    {
        Hello = new() { MissionId = id, VehicleId = vehicle.Id },
    }
);
await foreach (var response in link.ResponseStream.ReadAllAsync())
{
    if (response.Command is { GoTo: { } goTo } command)
        await link.RequestStream.WriteAsync(
            new()
            {
                Arrived = new()
                {
                    CommandId = command.Id,
                    NodeId = goTo.NodeId,
                    Energy = vehicle.Capacity,
                },
            }
        );
}

await foreach (var happened in daemon.WatchAsync(id))
{
    if (happened.MissionFinished is { } finished)
        Console.WriteLine($"finished: {finished.Outcome}");
}
