using System.Diagnostics;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Replanner.Api;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Security;
using Replanner.Daemon.Services;
using Replanner.Formats;
using Replanner.Formats.Json;
using Replanner.Missions.Patrol;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.Planning.Search;
using Replanner.V1;

namespace Replanner.Daemon.Console;

/// <summary>What the console's page can ask for. Requests and answers are protobuf JSON, and a watch is one event a line.</summary>
internal sealed class ConsoleCalls(MissionDesk desk, MissionRegistry missions, HostServices services)
{
    private const int MostTrialFlights = 300;
    private static readonly TimeSpan TrialTime = TimeSpan.FromSeconds(2);

    public async Task RunAsync(string call, Caller caller, HttpContext http)
    {
        var reads = call is "Session" or "ListMissions" or "GetSpec" or "GetStatus" or "WatchMission" or "Ways";
        if (caller.Role != Role.Operator && !(reads && caller.Role == Role.ReadOnly))
        {
            throw Refusal.Of(
                StatusCode.PermissionDenied,
                caller.Role == Role.Vehicle
                    ? "a vehicle's credentials do not open the console"
                    : "the read-only role may not make this call"
            );
        }

        http.Features.Get<IHttpMaxRequestBodySizeFeature>()!.MaxRequestBodySize = services.Options.Limits.MessageBytes;
        using var reader = new StreamReader(http.Request.Body);
        var (body, cancellation) = (
            new SourceFile("request", await reader.ReadToEndAsync(http.RequestAborted)),
            http.RequestAborted
        );
        T Read<T>()
            where T : IMessage, new() => MessageJson.Read<T>(body);
        Task SendAsync(IMessage message, CancellationToken ending) =>
            http.Response.WriteAsync(JsonFormatter.Default.Format(message) + "\n", ending);

        http.Response.ContentType = "application/json";
        if (call == "WatchMission")
        {
            await desk.WatchAsync(Read<WatchMissionRequest>(), SendAsync, cancellation);
            return;
        }
        await SendAsync(
            call switch
            {
                "Session" => new Session
                {
                    IsOperator = caller.Role == Role.Operator,
                    Tiles = services.Options.Console!.Tiles ?? "",
                },
                "ListMissions" => desk.List(),
                "GetSpec" => ToDraw(missions.Find(Read<GetMissionRequest>().MissionId).Record.Definition),
                "GetStatus" => desk.Get(Read<GetMissionRequest>()).Mission.Status,
                "Ways" => Ways(Read<WaysRequest>()),
                "Draft" => await DraftAsync(Read<DraftRequest>(), cancellation),
                "CreateMission" => await desk.CreateAsync(Read<CreateMissionRequest>(), cancellation),
                "Simulate" => await SimulateAsync(Read<CreateMissionRequest>()),
                "ChangeMission" => await desk.ChangeAsync(Read<ChangeMissionRequest>()),
                "CancelMission" => await desk.CancelAsync(Read<CancelMissionRequest>()),
                "DeleteMission" => await desk.DeleteAsync(Read<DeleteMissionRequest>()),
                _ => throw Refusal.Of(StatusCode.NotFound, "there is no such call"),
            },
            cancellation
        );
    }

    /// <summary>The page draws a map from its probabilities, so hot spots are written out.</summary>
    private static MissionSpec ToDraw(MissionDefinition definition) =>
        definition is { Spec.Search: { HotSpots: not null } search, Problem: SearchProblem problem }
            ? new MissionSpec(definition.Spec)
            {
                Search = new V1.Search(search) { HotSpots = null, Probabilities = { problem.Probabilities } },
            }
            : definition.Spec;

    private Route Ways(WaysRequest request)
    {
        var (record, route) = (missions.Find(request.MissionId).Record, request.Route ?? new Route());
        if (
            record.State.Kind is not PatrolMission patrol
            || patrol.Vehicles.FirstOrDefault(vehicle => vehicle.Graph.Vehicle.Id == route.VehicleId) is not { } flier
        )
        {
            return route;
        }

        var ways = new WayWriter(flier.Graph, record.Definition.Spec.Patrol);
        foreach (
            var (from, to) in route
                .Steps.Zip(route.Steps.Skip(1))
                .Where(hop =>
                    record.Definition.FindNode(hop.First.NodeId) >= 0
                    && record.Definition.FindNode(hop.Second.NodeId) >= 0
                )
        )
        {
            to.Via.Add(ways.Via(record.Definition.FindNode(from.NodeId), record.Definition.FindNode(to.NodeId)));
        }

        return route;
    }

    /// <summary>Dropped files as a mission, with its plan, and as many simulated flights as a moment allows.</summary>
    private Task<Draft> DraftAsync(DraftRequest request, CancellationToken cancellation)
    {
        if (request.Files.Count == 0)
            throw new InvalidInputException("files", "at least one is required");
        var options = new ImportOptions(
            request.HasCapacityWh ? request.CapacityWh : null,
            request.HasWhPerKm ? request.WhPerKm : null,
            null,
            request.HasReservePercent ? request.ReservePercent : null
        )
        {
            Kinds = new KindOptions
            {
                Kind = request.Kind.Length > 0 ? request.Kind : null,
                Vehicles = request.HasVehicles ? (int)Require.Between(request.Vehicles, 1, 1000, "vehicles") : null,
                Horizon = request.HasHorizon ? request.Horizon : null,
                SensorRadiusM = request.HasSensorRadiusM ? request.SensorRadiusM : null,
            },
        };
        var (spec, notes) = MissionFiles.Load(
            [.. request.Files.Select(file => (file.Name, file.Content.Memory))],
            options
        );
        return desk.StudyAsync(
            spec,
            (definition, ending) =>
            {
                var (draft, start) = (
                    new Draft
                    {
                        Spec = ToDraw(definition),
                        Notes = { notes },
                        Plan = definition.PlanAhead(ending),
                    },
                    Stopwatch.GetTimestamp()
                );
                if (spec is { Patrol: null, Recon: null })
                    return draft;
                var batch = new Batch(definition.Mission, run => new SeededWorld(spec.Seed + (ulong)run))
                {
                    Solve = asked => asked.Solve(definition.StartDeadline(ending)),
                    IsEnough = () => Stopwatch.GetElapsedTime(start) > TrialTime,
                };
                draft.Flights = SummaryWriter.Write(
                    spec.Planner,
                    FlightSummary.Of(batch.Fly(MostTrialFlights, null, ending))
                );
                return draft;
            },
            cancellation
        );
    }

    /// <summary>Always a new mission: a simulated vehicle must never join one that a real vehicle may fly.</summary>
    private async Task<CreateMissionResponse> SimulateAsync(CreateMissionRequest request)
    {
        var spec = request.Spec ?? throw new InvalidInputException("spec", "is required");
        spec.Id = $"{spec.Id[..Math.Min(spec.Id.Length, 100)]}-simulated-{Guid.NewGuid().ToString()[..4]}".TrimStart(
            '-'
        );
        var host = await missions.CreateAsync(request);
        _ = new SimulatedCrew(host, services).FlyAsync();
        return new CreateMissionResponse { Mission = host.Describe() };
    }
}
