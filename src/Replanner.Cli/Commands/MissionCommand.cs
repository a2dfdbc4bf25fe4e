using System.CommandLine;
using Replanner.Api.Client;
using Replanner.Cli.Output;
using Replanner.V1;
using Client = Replanner.V1.MissionService.MissionServiceClient;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

/// <summary>`mission ...`: one subcommand for each call of the mission service.</summary>
internal sealed class MissionCommand : Command
{
    // Creating and changing are safe to repeat, so a link that drops for a moment does not fail them.
    private const int Attempts = 4;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    private readonly Option<bool> _json = Flags.Json("the daemon's answer");
    private readonly Argument<string> _id = new("ID") { Description = "The mission's id" };
    private readonly ServerFlags _server;

    private MissionCommand()
        : base("mission", "Talk to a daemon")
    {
        _server = new ServerFlags(this, $"The daemon [default: REPLANNER_SERVER, or {DaemonAddress.Default}]");
        _json.Recursive = true;
        Add(_json);
        AddCreate();
        AddList();
        AddShow();
        AddWatch();
        AddChange();
        AddCancel();
        AddRetry();
        AddDelete();
    }

    public static Command Create() => new MissionCommand();

    private void AddCreate()
    {
        var command = new Command("create", "Give the daemon a mission, and print its id");
        var files = new MissionFileFlags(command);
        Add(command, async (parsed, client, cancellation) =>
        {
            var request = new CreateMissionRequest
            {
                Spec = files.Read(parsed).Spec,
                RequestId = $"{Guid.NewGuid():N}",
            };
            var response = await Backoff.RetryAsync(
                () => client.CreateMissionAsync(request, cancellationToken: cancellation),
                Attempts,
                cancellation
            );
            var mission = response.Mission;
            foreach (var line in Text.Of(mission.Status.LeftOut))
                parsed.Note(line);
            Print(parsed, mission, () => parsed.Output.WriteLine(Text.Safe(mission.Id)));
        });
    }

    private void AddList() =>
        Add(new Command("list", "List the daemon's missions"), async (parsed, client, cancellation) =>
        {
            var list = await client.ListMissionsAsync(new(), cancellationToken: cancellation);
            Print(parsed, list, () => StatusPrinter.Print(parsed.Output, list.Missions));
        });

    private void AddShow() =>
        Add(new Command("show", "Show a mission's present state") { _id }, async (parsed, client, cancellation) =>
        {
            var request = new GetMissionRequest { MissionId = parsed.GetRequiredValue(_id) };
            var response = await client.GetMissionAsync(request, cancellationToken: cancellation);
            PrintStatus(parsed, response.Mission);
        });

    private void AddWatch()
    {
        var id = new Argument<string?>("ID")
        {
            Description = "The mission's id [default: the newest]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var from = new Option<ulong>("--from") { Description = "The first event to show", HelpName = "SEQUENCE" };
        Add(
            new Command("watch", "Follow a mission's hops and replans to its end") { id, from },
            async (parsed, client, cancellation) =>
            {
                var missionId = parsed.GetValue(id) ?? await NewestAsync(parsed, client, cancellation);
                var request = new GetMissionRequest { MissionId = missionId };
                var response = await client.GetMissionAsync(request, cancellationToken: cancellation);
                var printer = new EventPrinter(parsed.Output, response.Mission.Spec, parsed.GetValue(from));

                // The printer's counts need the events that it does not show.
                var asJson = parsed.GetValue(_json);
                var first = asJson ? parsed.GetValue(from) : 0;
                await foreach (var happened in client.FollowAsync(missionId, first, parsed.Note, cancellation))
                {
                    if (asJson)
                        parsed.PrintJson(happened, indented: false);
                    else
                        printer.Print(happened);
                }
            }
        );
    }

    private void AddChange()
    {
        var command = new Command("change", "Edit a mission, in flight too") { _id };
        var changes = new ChangeFlags(command);
        Add(command, async (parsed, client, cancellation) =>
        {
            var request = changes.Read(parsed, parsed.GetRequiredValue(_id));
            var response = await Backoff.RetryAsync(
                () => client.ChangeMissionAsync(request, cancellationToken: cancellation),
                Attempts,
                cancellation
            );
            PrintStatus(parsed, response.Mission);

            // Last, so that they are what stays in sight.
            foreach (var warning in response.Warnings)
                parsed.Note($"WARNING: {warning}");
        });
    }

    private void AddCancel() =>
        Add(new Command("cancel", "Stop seeking targets and land") { _id }, async (parsed, client, cancellation) =>
        {
            var request = new CancelMissionRequest { MissionId = parsed.GetRequiredValue(_id) };
            var response = await client.CancelMissionAsync(request, cancellationToken: cancellation);
            PrintStatus(parsed, response.Mission);
        });

    private void AddRetry() =>
        Add(new Command("retry", "Load an isolated mission again") { _id }, async (parsed, client, cancellation) =>
        {
            var request = new RetryMissionRequest { MissionId = parsed.GetRequiredValue(_id) };
            var response = await client.RetryMissionAsync(request, cancellationToken: cancellation);
            PrintStatus(parsed, response.Mission);
        });

    private void AddDelete()
    {
        var force = new Option<bool>("--force")
        {
            Description = "Even though its vehicle is under way; that vehicle gets no further command",
        };
        Add(
            new Command("delete", "Remove a mission and its events") { _id, force },
            async (parsed, client, cancellation) =>
            {
                var request = new DeleteMissionRequest
                {
                    MissionId = parsed.GetRequiredValue(_id),
                    Force = parsed.GetValue(force),
                };
                var response = await client.DeleteMissionAsync(request, cancellationToken: cancellation);
                Print(parsed, response, () => parsed.Output.WriteLine($"deleted {Text.Safe(request.MissionId)}"));
            }
        );
    }

    private static async Task<string> NewestAsync(ParseResult parsed, Client client, CancellationToken cancellation)
    {
        for (var attempt = 0; ; attempt++)
        {
            var list = await client.ListMissionsAsync(new(), cancellationToken: cancellation);
            if (list.Missions is [.., var newest])
                return newest.Id;
            if (attempt == 0)
                parsed.Note("the daemon has no mission yet; waiting for one");
            await Task.Delay(PollInterval, cancellation);
        }
    }

    private void Add(Command command, Func<ParseResult, Client, CancellationToken, Task> run)
    {
        command.SetAction(
            async (parsed, cancellation) =>
            {
                using var channel = _server.Connect(parsed);
                await run(parsed, channel.Missions(parsed.Note), cancellation);
            }
        );
        Add(command);
    }

    private void PrintStatus(ParseResult parsed, Mission mission) =>
        Print(parsed, mission, () => StatusPrinter.Print(parsed.Output, mission));

    private void Print(ParseResult parsed, Google.Protobuf.IMessage answer, Action forPeople)
    {
        if (parsed.GetValue(_json))
            parsed.PrintJson(answer);
        else
            forPeople();
    }
}
