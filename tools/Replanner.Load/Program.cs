using System.CommandLine;
using Replanner.Cli;
using Replanner.Load;
using Replanner.Load.Extremes;
using Replanner.Planning;

// Every run starts its own daemon on loopback, and is bounded in count and time.
var vehicles = new Option<int>("--vehicles") { DefaultValueFactory = _ => 1000, Description = "1 to 5,000" };
var minutes = new Option<double>("--minutes") { DefaultValueFactory = _ => 10, Description = "0.1 to 30" };
var busyMinutes = new Option<double>("--minutes") { DefaultValueFactory = _ => 2, Description = "0.1 to 30" };
var seed = new Option<int>("--seed") { DefaultValueFactory = _ => 1, Description = "The first extreme mission's" };
var memory = new Option<int>("--memory-mb")
{
    DefaultValueFactory = _ => 1000,
    Description = "The cap on the daemon's heap",
};
var young = new Option<int>("--young-mb")
{
    DefaultValueFactory = _ => 64,
    Description = "The daemon's young generation, as the manual advises for many links; 0 leaves it to the build",
};
var program = new Option<FileInfo>("--program") { Description = "Another build of replanner to run" };
program.AcceptExistingOnly();
Command latency = new("latency", "Report to next command, beside a bare gRPC echo and a bare durable commit");
Command fleet = new("fleet", "Vehicles that each send 10 samples a second and a hop every 5 s")
{
    vehicles,
    minutes,
    memory,
    young,
    program,
};
Command bystander = new("bystander", "Report to command on ordinary missions, while extreme ones keep arriving")
{
    seed,
    busyMinutes,
    memory,
    program,
};
var address = new Argument<string>("ADDRESS");
Command calls = new(ExtremeCalls.CommandName) { address, seed, busyMinutes };
calls.Hidden = true;
Command restart = new("restart", "The time from start to first command, with 1,000 long missions stored");
var native = new Argument<FileInfo>("PROGRAM") { Description = "A native build" }.AcceptExistingOnly();
var browser = new Argument<FileInfo>("CHROMIUM") { Description = "The browser's path" }.AcceptExistingOnly();
Command footprint = new(
    "footprint",
    "A native build's size, start and memory, beside the same daemon on the .NET runtime"
)
{
    native,
};
Command console = new("console", "The console's frame times with 1,000 targets in flight, beside those with 10")
{
    browser,
};
Command echo = new("echo") { Hidden = true };
latency.SetAction((parsed, cancellation) => Latency.RunAsync(parsed.Output, cancellation));
fleet.SetAction(
    (parsed, cancellation) =>
    {
        var count = (int)Require.Between(parsed.GetValue(vehicles), 1, 5000, vehicles.Name);
        var youngMegabytes = (int)Require.Between(parsed.GetValue(young), 0, 1000, young.Name);
        var daemon = new CappedDaemon(ProgramOf(parsed), MemoryOf(parsed), youngMegabytes);
        var benchmark = new Fleet(count, DurationOf(parsed, minutes), daemon);
        return RareCollections.RunAsync(() => benchmark.RunAsync(parsed.Output, cancellation), cancellation);
    }
);
bystander.SetAction(
    (parsed, cancellation) =>
    {
        var daemon = new CappedDaemon(ProgramOf(parsed), MemoryOf(parsed));
        var benchmark = new Bystander(SeedOf(parsed), DurationOf(parsed, busyMinutes), daemon);
        return RareCollections.RunAsync(() => benchmark.RunAsync(parsed.Output, cancellation), cancellation);
    }
);
calls.SetAction(
    async (parsed, _) =>
    {
        var duration = DurationOf(parsed, busyMinutes);
        return await ExtremeCalls.RunAsync(parsed.GetRequiredValue(address), SeedOf(parsed), duration, parsed.Output)
            ? 0
            : 1;
    }
);
restart.SetAction((parsed, cancellation) => Restart.RunAsync(parsed.Output, cancellation));
footprint.SetAction(
    (parsed, cancellation) => Footprint.RunAsync(parsed.GetRequiredValue(native), parsed.Output, cancellation)
);
console.SetAction(
    (parsed, cancellation) => Frames.RunAsync(parsed.GetRequiredValue(browser), parsed.Output, cancellation)
);
echo.SetAction((_, cancellation) => Echo.ServeAsync(cancellation));
RootCommand root = new("Puts a daemon of its own under load")
{
    latency,
    fleet,
    bystander,
    restart,
    footprint,
    console,
    echo,
    calls,
};
root.Add(ExtremesCommand.Create());
root.Add(Replanner.Load.Large.LargeCommand.Create());
return await CommandLine.RunAsync(root, args, Console.Out, Console.Error, CancellationToken.None);

static TimeSpan DurationOf(ParseResult parsed, Option<double> option) =>
    TimeSpan.FromMinutes(Require.Between(parsed.GetValue(option), 0.1, 30, option.Name));

int MemoryOf(ParseResult parsed) => (int)Require.Between(parsed.GetValue(memory), 100, 100_000, memory.Name);

string ProgramOf(ParseResult parsed) => parsed.GetValue(program)?.FullName ?? "replanner";

int SeedOf(ParseResult parsed) => (int)Require.Between(parsed.GetValue(seed), 0, 1e9, seed.Name);
