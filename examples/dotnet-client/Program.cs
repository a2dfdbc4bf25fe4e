// Plans a patrol in this process, and then flies it against a daemon as a vehicle whose battery never drains.
using Grpc.Core;
using Replanner.Api;
using Replanner.Api.Client;
using Replanner.V1;

var address = args[0];
var missionFile = args[1];

var spec = MissionSpec.Parser.ParseJson(File.ReadAllText(missionFile));
var plan = MissionPlanner.Plan(spec);
var check = MissionPlanner.Check(spec, plan);
Console.WriteLine($"planned: reward {plan.Objective}, {check.Violations.Count} rules broken");

using var daemon = new DaemonClient(address);
var created = await daemon.Missions.CreateMissionAsync(new CreateMissionRequest { Spec = spec });
var missionId = created.Mission.Id;
var vehicle = spec.Patrol.Vehicles[0];

using var link = daemon.Link(missionId);
var hello = new Hello { MissionId = missionId, VehicleId = vehicle.Id };
await link.RequestStream.WriteAsync(new LinkRequest { Hello = hello });
await foreach (var response in link.ResponseStream.ReadAllAsync())
{
    if (response.Command is not { GoTo: { } goTo } command)
        continue;
    var arrived = new Arrived
    {
        CommandId = command.Id,
        NodeId = goTo.NodeId,
        Energy = vehicle.Capacity,
    };
    await link.RequestStream.WriteAsync(new LinkRequest { Arrived = arrived });
}

await foreach (var happened in daemon.WatchAsync(missionId))
{
    if (happened.MissionFinished is { } finished)
        Console.WriteLine($"finished: {finished.Outcome}");
}
