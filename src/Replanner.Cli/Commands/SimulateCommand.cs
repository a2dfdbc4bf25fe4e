using System.CommandLine;
using Replanner.Api;
using Replanner.Cli.Output;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.V1;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

internal sealed class SimulateCommand : Command
{
    private const int RunsOfComparison = 100;
    private const int MaxRuns = 10_000_000;

    private readonly Option<bool> _json = Flags.Json("a SimulationReport");
    private readonly Option<double?> _pace = Flags.Number(
        "--pace",
        "SECONDS",
        "With --server: how long each hop takes, so that it can be watched"
    );
    private readonly Option<int?> _runs = new("--runs")
    {
        Description = "Fly this many times and summarise. Compare planners with --planner A,B or --planner all",
        HelpName = "N",
    };

    private readonly MissionFileFlags _files;
    private readonly ServerFlags _server;
    private readonly RealityFlags _reality;

    private SimulateCommand()
        : base("simulate", "Fly a mission with simulated vehicles that draw their own costs")
    {
        _files = new MissionFileFlags(this);
        _server = new ServerFlags(this, "Fly against this daemon, not in process");
        _reality = new RealityFlags(this);
        Add(_runs);
        Add(_pace);
        Add(_json);
        SetAction(RunAsync);
    }

    public static Command Create() => new SimulateCommand();

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (parsed.GetValue(_pace) is not null && _server.Given(parsed) is null)
            throw new InvalidInputException(_pace.Name, "needs --server");
        var pace = Flags.Pace(parsed, _pace, defaultSeconds: 0);
        var definitions = _files.ReadForEachPlanner(parsed);
        if (definitions.Length > 1 || parsed.GetValue(_runs) is not (null or 1))
            Compare(parsed, definitions, cancellation);
        else
            await FlyOnceAsync(parsed, definitions[0], pace, cancellation);
    }

    private void Compare(ParseResult parsed, MissionDefinition[] definitions, CancellationToken cancellation)
    {
        if (_server.Given(parsed) is not null)
        {
            throw new InvalidInputException(
                "--server",
                "takes one flight by one planner; leave it out to fly many in process"
            );
        }

        var runs = (int)Require.Between(parsed.GetValue(_runs) ?? RunsOfComparison, 1, MaxRuns, _runs.Name);
        var report = new SimulationReport();
        using (var progress = new ProgressBar(parsed.InvocationConfiguration.Error, (long)runs * definitions.Length))
        {
            foreach (var definition in definitions)
            {
                var batch = new Batch(definition.Mission, run => new SeededWorld(definition.Spec.Seed + (ulong)run))
                {
                    Reality = _reality.Read(parsed, definition),
                    Solve = request => request.Solve(definition.StartDeadline(cancellation)),
                };
                var summary = FlightSummary.Of(batch.Fly(runs, progress.Advance, cancellation));
                report.Planners.Add(SummaryWriter.Write(definition.Spec.Planner, summary));
            }
        }

        if (parsed.GetValue(_json))
            parsed.PrintJson(report);
        else
            SummaryPrinter.Print(parsed.Output, report.Planners, definitions[0].Spec);
    }

    private async Task FlyOnceAsync(
        ParseResult parsed,
        MissionDefinition definition,
        TimeSpan pace,
        CancellationToken cancellation
    )
    {
        var report = new SimulationReport();
        Action<Event> happened = parsed.GetValue(_json)
            ? report.Events.Add
            : new EventPrinter(parsed.Output, definition.Spec).Print;

        if (_server.Given(parsed) is not null)
        {
            using var channel = _server.Connect(parsed);
            var flight = await RemoteFlight.CreateAsync(channel, definition, parsed.Note, cancellation);
            parsed.Note(
                $"created mission {flight.MissionId}; follow it with: "
                    + $"replanner mission watch {flight.MissionId} --server {_server.Given(parsed)}"
            );
            report.Status = await flight.FlyAsync(pace, happened, _reality.Read(parsed, definition), cancellation);
        }
        else
        {
            report.Status = FlyInProcess(definition, _reality.Read(parsed, definition), happened, cancellation);
        }

        if (parsed.GetValue(_json))
            parsed.PrintJson(report);
    }

    private static MissionStatus FlyInProcess(
        MissionDefinition definition,
        Reality reality,
        Action<Event> happened,
        CancellationToken cancellation
    )
    {
        var pilots = Pilots.For(definition.Mission, new SeededWorld(definition.Spec.Seed), reality);
        var state = Missions.MissionState.Of(definition.Mission);
        var turns = Flight.Turns(definition.Mission, pilots, request =>
            request.Solve(definition.StartDeadline(cancellation))
        );
        foreach (var turn in turns)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var written in EventWriter.Write(turn))
                happened(written);
            state = turn.State;
        }
        return StatusWriter.Write(state);
    }
}
