using Grpc.Core;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.TestDaemon;

namespace Replanner.Tests.Daemon;

public class ChangeTests
{
    private static MissionSpec Fork => Patrols.Spec("s-t:10 s-a:15 a-t:15 t* a-u:5", loss: 0.001);

    [Fact]
    public async Task A_change_checks_its_revision_and_a_retry_changes_nothing_even_after_a_restart()
    {
        await using var daemon = await StartAsync();
        var id = await daemon.CreateAsync(Fork);
        const string Add = """{"expectedRevision": 1, "changes": [{"setReward": {"nodeId": "u", "reward": 2}}]}""";
        Assert.Equal(2u, (await daemon.ChangeAsync(id, Add)).Status.TargetCount);
        await daemon.ChangeAsync(id, """{"changes": [{"removeTarget": "u"}]}""");
        await daemon.RestartAsync();

        var retried = (await daemon.ChangeAsync(id, Add)).Status;
        Assert.Equal((3ul, 1u), (retried.Revision, retried.TargetCount));
        Assert.Contains(
            "revision 3",
            await RefusedAsync(StatusCode.Aborted, () => daemon.ChangeAsync(id, Add.Replace("2}", "7}")))
        );
    }

    [Fact]
    public async Task Changes_are_made_all_or_not_at_all()
    {
        await using var daemon = await StartAsync();
        var id = await daemon.CreateAsync(Fork);
        var refusal = await RefusedAsync(StatusCode.InvalidArgument, () =>
            daemon.ChangeAsync(id, """{"changes": [{"removeTarget": "t"}, {"closeDepot": "a"}]}""")
        );
        Assert.Equal("changes[1].closeDepot: \"a\" is not a depot", refusal);
        Assert.Equal((1ul, 1u), ((await daemon.StatusAsync(id)).Revision, (await daemon.StatusAsync(id)).TargetCount));
    }

    [Fact]
    public async Task Closing_the_hop_under_way_pushes_a_new_command_and_cancelling_ends_at_a_landing_site()
    {
        await using var daemon = await StartAsync();
        var id = await daemon.CreateAsync(Fork);
        using var link = await daemon.LinkAsync(id);
        Assert.Equal("t", (await link.NextAsync()).GoTo.NodeId);
        await daemon.ChangeAsync(id, """{"changes": [{"closeEdge": {"from": "s", "to": "t"}}]}""");
        var back = await link.NextAsync();
        Assert.Equal(("s", true), (back.GoTo.NodeId, back.GoTo.FromHere));
        var detour = await link.ArriveAsync(back, 95);
        Assert.Equal("a", detour.GoTo.NodeId);

        await daemon.Missions.CancelMissionAsync(new() { MissionId = id }, Patience);
        var home = await link.ArriveAsync(detour, 85);
        Assert.Equal(("s", Outcome.Cancelled), (home.GoTo.NodeId, (await link.ArriveAsync(home, 70)).Finish.Outcome));
        Assert.Equal(
            2ul,
            (await daemon.WatchToEndAsync(id))
                .Single(happened => happened.MissionChanged is not null)
                .MissionChanged.Revision
        );
        await RefusedAsync(StatusCode.FailedPrecondition, () =>
            daemon.ChangeAsync(id, """{"changes": [{"removeTarget": "t"}]}""")
        );
    }

    [Fact]
    public async Task A_change_that_closes_the_way_home_sends_the_command_again_with_a_new_one()
    {
        await using var daemon = await StartAsync();
        var id = await daemon.CreateAsync(Patrols.Spec("s-t:20 t-l:5 l_ t*", loss: 0.001));
        using var link = await daemon.LinkAsync(id);
        var first = await link.NextAsync();
        await daemon.ChangeAsync(id, """{"changes": [{"closeEdge": {"from": "t", "to": "l"}}]}""");
        var again = await link.NextAsync();
        Assert.Equal((first.Id, "l", "s"), (again.Id, first.WayHome[^1].NodeId, again.WayHome[^1].NodeId));
    }

    [Fact]
    public async Task A_creation_that_is_retried_makes_one_mission_even_after_it_has_changed()
    {
        await using var daemon = await StartAsync();
        async Task<string> Create() =>
            (await daemon.Missions.CreateMissionAsync(new() { Spec = Fork, RequestId = "r1" }, Patience)).Mission.Id;
        var id = Assert.Single((await Task.WhenAll(Create(), Create(), Create())).Distinct());
        await daemon.ChangeAsync(id, """{"changes": [{"setReward": {"nodeId": "u", "reward": 2}}]}""");
        Assert.Equal(id, await Create());
        Assert.Single((await daemon.Missions.ListMissionsAsync(new(), Patience)).Missions);
    }
}
