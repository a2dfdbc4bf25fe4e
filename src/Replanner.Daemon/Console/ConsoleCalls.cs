using System.Diagnostics;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Replanner.Api;
using Replanner.Daemon.Hosting;
using Replanner.Daemon.Security;
using Replanner.Daemon.Storage;
using Replanner.Formats;
using Replanner.Formats.Json;
using Replanner.Missions.Simulation;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Daemon.Console;

/// <summary>
/// What the console's page can ask for. Requests and answers are protobuf JSON, and a watch is one event a line.
/// </summary>
internal sealed class ConsoleCalls(
    Services.MissionService missionService,
    MissionRegistry missions,
    HostServices services
)
{
    private const int MostTrialFlights = 300;
    private const int MostDraftVehicles = 1000;

    // A simulated mission's id is at most so much of the spec's, "-simulated-", and so many random digits.
    private const int SimulatedIdStemLength = 100;
    private const int SimulatedIdDigits = 4;

    private static readonly TimeSpan TrialTime = TimeSpan.FromSeconds(2);

    public async Task RunAsync(string call, Caller caller, HttpContext http)
    {
        Authorise(call, caller);

        var cancellation = http.RequestAborted;
        http.Features.Get<IHttpMaxRequestBodySizeFeature>()!.MaxRequestBodySize = services.Options.Limits.MessageBytes;
        using var reader = new StreamReader(http.Request.Body);
        var body = new SourceFile("request", await reader.ReadToEndAsync(cancellation));

        http.Response.ContentType = "application/json";
        if (call == "WatchMission")
            await missionService.WatchAsync(MessageJson.Read<WatchMissionRequest>(body), SendAsync, cancellation);
        else
            await SendAsync(await AnswerAsync(call, caller, body, cancellation), cancellation);

        Task SendAsync(IMessage message, CancellationToken ending) =>
            http.Response.WriteAsync(JsonFormatter.Default.Format(message) + "\n", ending);
    }

    private static void Authorise(string call, Caller caller)
    {
        if (caller.Role == Role.Vehicle)
            throw Refusal.Of(StatusCode.PermissionDenied, "a vehicle's credentials do not open the console");
        var onlyReads =
            call
            is "Session"
                or "ListMissions"
                or "GetSpec"
                or "GetStatus"
                or "GetWarnings"
                or "WatchMission"
                or "Ways";
        var isAllowed = caller.Role == Role.Operator || (caller.Role == Role.ReadOnly && onlyReads);
        if (!isAllowed)
            throw Refusal.Of(StatusCode.PermissionDenied, "the read-only role may not make this call");
    }

    private async Task<IMessage> AnswerAsync(
        string call,
        Caller caller,
        SourceFile body,
        CancellationToken cancellation
    )
    {
        T Read<T>()
            where T : IMessage, new() => MessageJson.Read<T>(body);
        MissionHost Named() => missions.Find(Read<GetMissionRequest>().MissionId);

        return call switch
        {
            "Session" => new Session
            {
                IsOperator = caller.Role == Role.Operator,
                Tiles = services.Options.Console!.Tiles ?? "",
            },
            "ListMissions" => missionService.List(),
            "GetSpec" => await Named().ViewAsync(record => Drawable.SpecOf(record.Definition)),
            "GetStatus" => await Drawable.StatusOfAsync(Named()),
            "GetWarnings" => await Named().ViewAsync(Warnings),
            "Ways" => await WaysAsync(Read<WaysRequest>()),
            "Draft" => await DraftAsync(Read<DraftRequest>(), cancellation),
            "CreateMission" => await missionService.CreateAsync(Read<CreateMissionRequest>(), cancellation),
            "Simulate" => await SimulateAsync(Read<CreateMissionRequest>()),
            "ChangeMission" => await missionService.ChangeAsync(Read<ChangeMissionRequest>()),
            "CancelMission" => await missionService.CancelAsync(Read<CancelMissionRequest>()),
            "RetryMission" => await missionService.RetryAsync(Read<RetryMissionRequest>()),
            "DeleteMission" => await missionService.DeleteAsync(Read<DeleteMissionRequest>()),
            _ => throw Refusal.Of(StatusCode.NotFound, "there is no such call"),
        };
    }

    private static MissionWarnings Warnings(MissionRecord record) =>
        new() { Warnings = { StatusWriter.Warnings(record.State) } };

    private Task<Route> WaysAsync(WaysRequest request)
    {
        var route = request.Route ?? new Route();
        return missions.Find(request.MissionId).ViewAsync(WithWays);

        Route WithWays(MissionRecord record)
        {
            Drawable.AddWays(route, record.Definition, record.State.Kind);
            return route;
        }
    }

    /// <summary>Dropped files as a mission, with its plan, and as many simulated flights as a moment allows.</summary>
    private async Task<Draft> DraftAsync(DraftRequest request, CancellationToken cancellation)
    {
        if (request.Files.Count == 0)
            throw new InvalidInputException("files", "at least one is required");
        var options = ImportOptionsOf(request);
        var (spec, notes) = await services.Lanes.Reading.RunAsync(
            () => MissionFiles.Load([.. request.Files.Select(file => (file.Name, file.Content.Memory))], options),
            cancellation
        );
        return await missionService.StudyAsync(spec, services.Lanes.FirstPlans, Study, cancellation);

        Draft Study(MissionDefinition definition, Plan plan, CancellationToken ending)
        {
            var draft = new Draft
            {
                Spec = Drawable.SpecOf(definition),
                Notes = { notes },
                Plan = plan,
            };
            foreach (var route in draft.Plan.Routes)
                Drawable.AddWays(route, definition, definition.Mission);
            if (spec.Patrol is not null || spec.Recon is not null)
                draft.Flights = FlyTrials(definition, ending);
            return draft;
        }
    }

    private static ImportOptions ImportOptionsOf(DraftRequest request) =>
        new(
            request.HasCapacityWh ? request.CapacityWh : null,
            request.HasWhPerKm ? request.WhPerKm : null,
            null,
            request.HasReservePercent ? request.ReservePercent : null
        )
        {
            Kinds = new KindOptions
            {
                Kind = request.Kind.Length > 0 ? request.Kind : null,
                Vehicles = request.HasVehicles
                    ? (int)Require.Between(request.Vehicles, 1, MostDraftVehicles, "vehicles")
                    : null,
                Horizon = request.HasHorizon ? request.Horizon : null,
                SensorRadiusM = request.HasSensorRadiusM ? request.SensorRadiusM : null,
            },
        };

    private static PlannerSummary FlyTrials(MissionDefinition definition, CancellationToken cancellation)
    {
        var start = Stopwatch.GetTimestamp();
        var batch = new Batch(definition.Mission, run => new SeededWorld(definition.Spec.Seed + (ulong)run))
        {
            Solve = asked => asked.Solve(definition.StartDeadline(cancellation)),
            IsEnough = () => Stopwatch.GetElapsedTime(start) > TrialTime,
        };
        var flights = batch.Fly(MostTrialFlights, null, cancellation);
        return SummaryWriter.Write(definition.Spec.Planner, FlightSummary.Of(flights));
    }

    /// <summary>Always a new mission: a simulated vehicle must never join one that a real vehicle may fly.</summary>
    private async Task<CreateMissionResponse> SimulateAsync(CreateMissionRequest request)
    {
        var spec = request.Spec ?? throw new InvalidInputException("spec", "is required");
        var stem = UserText.Cut(spec.Id, SimulatedIdStemLength);
        var digits = Guid.NewGuid().ToString()[..SimulatedIdDigits];
        spec.Id = $"{stem}-simulated-{digits}".TrimStart('-');
        var host = await missions.CreateAsync(request);
        _ = new SimulatedCrew(host, services).FlyAsync();
        return new CreateMissionResponse { Mission = await host.DescribeAsync() };
    }
}
