using Grpc.Core;
using Replanner.Cli.Output;
using Replanner.V1;

namespace Replanner.Load.Large;

/// <summary>Flies each size among each shape of fence, each time on a fresh daemon under a cap on its heap.</summary>
internal sealed class LargeBenchmark(int[] sizes, string[] shapes, int corners, CancellationToken cancellation)
{
    private const int HeapMegabytes = 400;

    private readonly Table _table = new(
        "program",
        ">nodes",
        "fence",
        ">first goTo s",
        ">longest answer ms",
        ">longest goTo ms",
        ">flight s",
        ">plan s",
        ">planned",
        ">plan Wh",
        ">peak MB"
    );

    private readonly List<string> _refusals = [];

    public async Task RunAsync(FileInfo? program, FileInfo? baseline, TextWriter output)
    {
        Task<Server> StartAsync(ScratchFolder folder) =>
            Server.CappedDaemonAsync(folder, new CappedDaemon(program?.FullName ?? "replanner", HeapMegabytes));

        foreach (var nodes in sizes)
        {
            await FlyAsync("this", StartAsync, nodes, shapes[0], isFencedInFlight: true);
            foreach (var shape in shapes)
                await FlyAsync("this", StartAsync, nodes, shape, isFencedInFlight: false);
        }
        if (baseline is not null)
        {
            Task<Server> StartBaselineAsync(ScratchFolder folder) => Server.DaemonAsync(folder, baseline.FullName);
            await FlyAsync("baseline", StartBaselineAsync, sizes[0], shapes[0], isFencedInFlight: true);
        }

        _table.Print(output);
        _refusals.ForEach(output.WriteLine);
    }

    private async Task FlyAsync(
        string name,
        Func<ScratchFolder, Task<Server>> start,
        int nodes,
        string shape,
        bool isFencedInFlight
    )
    {
        var fence = isFencedInFlight ? $"{shape}, in flight" : shape;
        await Console.Error.WriteLineAsync($"{name}: {nodes} nodes, {fence}");
        using var folder = new ScratchFolder();
        using var daemon = await start(folder);
        try
        {
            var figures = await new LargeFlight(nodes, shape, corners, isFencedInFlight).RunAsync(daemon, cancellation);
            _table.Add([name, $"{nodes}", fence, .. CellsOf(figures)]);
        }
        catch (RpcException refusal) when (refusal.StatusCode == StatusCode.InvalidArgument)
        {
            _refusals.Add($"{name}, {nodes} nodes, {fence}: refused: {refusal.Status.Detail}");
        }
    }

    private static string[] CellsOf(LargeFigures figures) =>
        [
            $"{figures.FirstSeconds:0.00}",
            $"{figures.AnswerMilliseconds:0}",
            $"{figures.WorkMilliseconds:0}",
            $"{figures.FlightSeconds:0.0}",
            $"{figures.PlanSeconds:0.0}",
            $"{figures.Plan.Objective:0}{(figures.Plan.Quality == PlanQuality.OutOfTime ? ", out of time" : "")}",
            $"{figures.Plan.Routes[0].EnergyFlown:0}",
            $"{figures.PeakMegabytes:0}",
        ];
}
