using System.Net;
using Grpc.Core;
using Grpc.Health.V1;
using Replanner.Api;
using Replanner.Api.Client;
using Replanner.Daemon.Security;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.V1;
using static Replanner.Tests.Support.TestDaemon;

namespace Replanner.Tests.Daemon;

public class SecurityTests
{
    private const string TokenFile = """
        # who may call
        operator operator-secret-0001
        read-only read-only-secret-01
        vehicle vehicle-secret-0001 m/v1
        vehicle vehicle-secret-0002 other/v1
        vehicle vehicle-secret-0003 */v2
        """;

    private static Tokens Parse(string text) =>
        Tokens.Parse(text.Split('\n').Select((line, i) => ($"line {i + 1}", line)), "tokens");

    [Theory]
    [InlineData(null, "")]
    [InlineData("operator-secret-0002", "")]
    [InlineData("operator-secret-0001", "get list watch link create plan change cancel delete")]
    [InlineData("read-only-secret-01", "get list watch")]
    [InlineData("vehicle-secret-0001", "get link")]
    [InlineData("vehicle-secret-0002", "")]
    [InlineData("vehicle-secret-0003", "")]
    public async Task Each_role_may_make_its_own_calls_and_no_others(string? token, string allowed)
    {
        await using var daemon = await StartAsync();
        var spec = new MissionSpec(Patrols.Spec("s-t:10 t*")) { Id = "m" };
        await daemon.CreateAsync(spec);
        daemon.Options = daemon.Options with { Security = new() { Tokens = Parse(TokenFile) } };
        await daemon.RestartAsync();

        using var channel = DaemonAddress.Connect(daemon.Address, new ClientCredentials(token));
        using var link = new TestLink(channel);
        var client = new MissionService.MissionServiceClient(channel);
        (string Name, Func<Task> Make)[] calls =
        [
            ("get", async () => await client.GetMissionAsync(new() { MissionId = "m" }, Patience)),
            ("list", async () => await client.ListMissionsAsync(new(), Patience)),
            ("watch", () => client.WatchMission(new() { MissionId = "m" }, Patience).ResponseStream.MoveNext()),
            ("link", async () =>
            {
                // A write that races with the refusal may fail as cancelled; the read tells why.
                await Record.ExceptionAsync(() => link.HelloAsync("m"));
                await link.NextAsync();
            }),
            ("create", async () => await client.CreateMissionAsync(new() { Spec = spec }, Patience)),
            ("plan", async () => await client.PlanMissionAsync(new() { Spec = spec }, Patience)),
            ("change", async () =>
                await client.ChangeMissionAsync(
                    new() { MissionId = "m", Changes = { new Change { RemoveTarget = "s" } } },
                    Patience
                )
            ),
            ("cancel", async () => await client.CancelMissionAsync(new() { MissionId = "m" }, Patience)),
            ("delete", async () => await client.DeleteMissionAsync(new() { MissionId = "m", Force = true }, Patience)),
        ];
        var refusal =
            token is not null && TokenFile.Contains(token) ? StatusCode.PermissionDenied : StatusCode.Unauthenticated;
        foreach (var (name, make) in calls)
            await (allowed.Contains(name) ? make() : RefusedAsync(refusal, make));
        await new Health.HealthClient(channel).CheckAsync(new(), Patience);
    }

    [Fact]
    public async Task With_TLS_a_token_or_a_client_certificate_lets_in_and_no_secret_is_logged()
    {
        using var authority = new TestAuthority();
        using var stranger = new TestAuthority();
        using var folder = new TemporaryFolder();
        using var serve = ChildProcess.Replanner(
            "serve",
            "--listen",
            "127.0.0.1:0",
            "--data-dir",
            folder["data"],
            "--tls-cert",
            authority.Issue("CN=daemon"),
            "--client-ca",
            authority.File,
            "--tokens",
            folder.Write("tokens", TokenFile),
            "--log-level",
            "debug",
            "--log-format",
            "json"
        );
        var address = await serve.ListeningAsync();
        async Task<string> Create(params string[] flags)
        {
            var (code, _, error) = await Terminal.RunAsync([
                "mission",
                "create",
                Terminal.Orchard,
                "--server",
                $"https://{address}",
                .. flags,
            ]);
            return code == 0 ? "ok" : error;
        }

        Assert.Equal(
            "ok",
            await Create("--ca", authority.File, "--token-file", folder.Write("mine", "operator-secret-0001\n"))
        );
        Assert.Equal("ok", await Create("--ca", authority.File, "--cert", authority.Issue("CN=desk, OU=operator")));
        Assert.Contains(
            "may not",
            await Create("--ca", authority.File, "--cert", authority.Issue("CN=orchard/v1, OU=vehicle"))
        );
        Assert.Contains("valid token", await Create("--ca", authority.File, "--cert", authority.Issue("CN=nobody")));
        Assert.Contains(
            "valid token",
            await Create("--ca", authority.File, "--token-file", folder.Write("wrong", "operator-secret-9999"))
        );
        Assert.NotEqual("ok", await Create("--ca", authority.File, "--cert", stranger.Issue("CN=desk, OU=operator")));
        Assert.Contains("certificate", await Create("--ca", stranger.File, "--token-file", folder["mine"]));

        await serve.TerminateAsync();
        var log = (await serve.FinishAsync()).Error;
        Assert.Contains("\"Mission\":\"orchard\"", log);
        Assert.DoesNotContain("secret", log);
    }

    [Fact]
    public void An_address_beyond_loopback_needs_both_TLS_and_known_callers()
    {
        using var authority = new TestAuthority();
        var tls = new SecurityOptions { Certificate = Certificates.WithKey(authority.Issue("CN=daemon"), null, "") };
        var everywhere = new IPEndPoint(IPAddress.Any, 0);
        Assert.All([new(), tls, new SecurityOptions { Tokens = Parse(TokenFile) }], half =>
            Assert.Throws<InvalidInputException>(() => half.Check(everywhere, ""))
        );
        (tls with { Tokens = Parse(TokenFile) }).Check(everywhere, "");
        new SecurityOptions { Insecure = true }.Check(everywhere, "");
    }

    [Theory]
    [InlineData("operator short")]
    [InlineData("admin a-long-enough-secret")]
    [InlineData("a-long-enough-secret")]
    [InlineData("vehicle a-long-enough-secret v1")]
    public void A_bad_token_line_is_named_but_not_quoted(string line)
    {
        var message = Assert.Throws<InvalidInputException>(() => Parse(line)).Message;
        Assert.StartsWith("line 1:", message);
        Assert.DoesNotMatch("secret|short", message);
    }

    [Fact]
    public async Task A_Unix_socket_is_for_the_owner_and_group_and_never_replaces_a_file()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs a Unix socket");
        using var folder = new TemporaryFolder();
        await using var daemon = await StartAsync(options =>
            options with
            {
                Listen = DaemonAddress.SocketAt("unix:" + folder["socket"], ""),
            }
        );
        Assert.NotEmpty(await daemon.CreateAsync(Patrols.Spec("s-t:10 t*")));
        Assert.Equal(
            default,
            OperatingSystem.IsWindows()
                ? default
                : File.GetUnixFileMode(folder["socket"]) & (UnixFileMode.OtherRead | UnixFileMode.OtherWrite)
        );

        foreach (var taken in new[] { folder["socket"], folder.Write("notes", "") })
        {
            Assert.Contains(
                "already in use",
                (await Terminal.RunAsync("serve", "--listen", $"unix:{taken}", "--data-dir", folder["second"])).Error
            );
        }

        Assert.True(File.Exists(folder["notes"]));
    }

    [Fact]
    public async Task Users_text_stays_text_in_the_journal_and_the_terminal()
    {
        await using var daemon = await StartAsync();
        var id = await daemon.CreateAsync(
            new MissionSpec(Patrols.Spec("s-t:10 t*")) { Id = "'); DROP TABLE specs; -- {0} \u202E" }
        );
        await daemon.RestartAsync();
        Assert.Equal(1u, (await daemon.StatusAsync(id)).TargetCount);
        Assert.Contains(
            @"DROP TABLE specs; -- {0} \u202e",
            await Terminal.OutputAsync("mission", "list", "--server", daemon.Address)
        );
        Assert.Contains(
            @"\u001b[2J",
            (await Terminal.RunAsync("mission", "show", "\u001b[2J", "--server", daemon.Address)).Error
        );
    }
}
