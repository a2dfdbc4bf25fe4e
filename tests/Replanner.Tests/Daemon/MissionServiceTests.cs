using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Reflection.V1;
using Replanner.Api;
using Replanner.Cli;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.TestDaemon;

namespace Replanner.Tests.Daemon;

public class MissionServiceTests
{
    private static MissionSpec Short(string id = "")
    {
        var spec = Patrols.Spec("s-a:10 a-t:10 t*");
        spec.Id = id;
        return spec;
    }

    [Fact]
    public async Task Missions_are_created_listed_cancelled_and_deleted()
    {
        await using var daemon = await StartAsync();
        string[] ids = [await daemon.CreateAsync(Short("first")), await daemon.CreateAsync(Short())];
        Assert.Equal(
            ids,
            (await daemon.Missions.ListMissionsAsync(new(), Patience)).Missions.Select(mission => mission.Id)
        );
        Assert.Equal(MissionPhase.Waiting, (await daemon.StatusAsync("first")).Phase);

        var cancelled = await daemon.Missions.CancelMissionAsync(new() { MissionId = "first" }, Patience);
        Assert.Equal(Outcome.Cancelled, cancelled.Mission.Status.Outcome);
        await daemon.Missions.DeleteMissionAsync(new() { MissionId = "first" }, Patience);
        await RefusedAsync(StatusCode.NotFound, () => daemon.StatusAsync("first"));
        await RefusedAsync(StatusCode.NotFound, () => daemon.WatchToEndAsync("first"));
        Assert.Equal(ids[1], Assert.Single((await daemon.Missions.ListMissionsAsync(new(), Patience)).Missions).Id);
    }

    [Fact]
    public async Task An_id_is_shared_only_by_the_same_mission()
    {
        await using var daemon = await StartAsync();
        Assert.Equal(await daemon.CreateAsync(Short("m")), await daemon.CreateAsync(Short("m")));
        var other = Short("m");
        other.Seed = 7;
        await RefusedAsync(StatusCode.AlreadyExists, () => daemon.CreateAsync(other));
    }

    [Fact]
    public async Task A_mission_in_flight_is_deleted_only_by_force()
    {
        await using var daemon = await StartAsync();
        using var link = await daemon.LinkAsync(await daemon.CreateAsync(Short("m")));
        await link.NextAsync();
        await RefusedAsync(StatusCode.FailedPrecondition, async () =>
            await daemon.Missions.DeleteMissionAsync(new() { MissionId = "m" }, Patience)
        );
        await daemon.Missions.DeleteMissionAsync(new() { MissionId = "m", Force = true }, Patience);
        await RefusedAsync(StatusCode.NotFound, link.NextAsync);
    }

    [Fact]
    public async Task Planning_stores_nothing_and_bad_input_names_its_field()
    {
        await using var daemon = await StartAsync();
        var plan = (await daemon.Missions.PlanMissionAsync(new() { Spec = Short() }, Patience)).Plan;
        Assert.Equal(["s", "a", "t"], plan.Routes[0].Steps.Select(step => step.NodeId));

        var bad = Short();
        bad.Patrol.Edges[1].Cost.Mean = -1;
        Assert.StartsWith(
            "patrol.edges[1].cost.mean",
            await RefusedAsync(StatusCode.InvalidArgument, () => daemon.CreateAsync(bad))
        );
        Assert.Empty((await daemon.Missions.ListMissionsAsync(new(), Patience)).Missions);
    }

    [Fact]
    public async Task Many_missions_fly_at_once_and_each_can_be_watched_from_any_event()
    {
        await using var daemon = await StartAsync();
        await Task.WhenAll(
            Enumerable
                .Range(0, 20)
                .Select(async seed =>
                {
                    var spec = Patrols.Orchard();
                    spec.Id = $"m{seed}";
                    spec.Seed = (ulong)seed;
                    spec.Planner = "max-budget";
                    var live = new List<Event>();
                    var flight = await RemoteFlight.CreateAsync(
                        daemon.Channel,
                        MissionDefinition.Read(spec),
                        note: null,
                        CancellationToken.None
                    );
                    var status = await flight.FlyAsync(TimeSpan.Zero, live.Add, null, CancellationToken.None);

                    Assert.Equal(
                        Enumerable.Range(1, (int)status.LastSequence),
                        live.Select(happened => (int)happened.Sequence)
                    );
                    Assert.Equal(
                        status.VisitedNodeIds,
                        live.Where(e => e.VehicleArrived is { VisitedTarget: true })
                            .Select(e => e.VehicleArrived.NodeId)
                    );
                    Assert.Equal(live[seed..], await daemon.WatchToEndAsync(spec.Id, (ulong)seed + 1));
                })
        );
    }

    [Fact]
    public async Task Health_and_reflection_answer()
    {
        await using var daemon = await StartAsync();
        foreach (var service in new[] { "", "replanner.v1.MissionService" })
        {
            var health = await new Health.HealthClient(daemon.Channel).CheckAsync(
                new() { Service = service },
                Patience
            );
            Assert.Equal(HealthCheckResponse.Types.ServingStatus.Serving, health.Status);
        }

        await AssertReflectsAsync(daemon.Channel);
    }

    internal static async Task AssertReflectsAsync(ChannelBase channel)
    {
        using var reflection = new ServerReflection.ServerReflectionClient(channel).ServerReflectionInfo(Patience);
        await reflection.RequestStream.WriteAsync(new() { ListServices = "" }, CancellationToken.None);
        await reflection.RequestStream.WriteAsync(
            new() { FileContainingSymbol = "replanner.v1.MissionService" },
            CancellationToken.None
        );
        await reflection.RequestStream.CompleteAsync();
        var answers = await reflection.ResponseStream.ReadAllAsync().ToListAsync();
        Assert.Contains(
            "replanner.v1.VehicleService",
            answers[0].ListServicesResponse.Service.Select(service => service.Name)
        );
        Assert.Contains(answers[1].FileDescriptorResponse.FileDescriptorProto, file =>
            file.ToStringUtf8().Contains("max_loss_probability")
        );
    }
}
