using Microsoft.Extensions.Time.Testing;
using Replanner.V1;

namespace Replanner.Tests.Support;

/// <summary>
/// A mission on a daemon whose time stands still, with one vehicle that a test flies over gRPC. Places are in metres
/// east and north of a <see cref="Support.Field"/>'s home.
/// </summary>
internal sealed class HandFlown : IAsyncDisposable
{
    private const int StepsPerPiece = 2000;

    private (double East, double North) _position;

    private HandFlown() { }

    public static Field Field { get; } = new();

    public FakeTimeProvider Time { get; } = new(DateTimeOffset.UtcNow);

    public TestDaemon Daemon { get; private set; } = null!;

    public TestLink Link { get; private set; } = null!;

    public string Id { get; private set; } = "";

    /// <summary>The latest command that the vehicle has read.</summary>
    public Command Command { get; private set; } = null!;

    /// <summary>The path of that command, from where the vehicle is.</summary>
    public List<(double East, double North)> Path =>
        [_position, .. Command.GoTo.Via.Select(via => Field.Offset(via.Geo)), Field.Offset(Command.GoTo.Geo)];

    /// <summary>Up to the vehicle's first command.</summary>
    public static async Task<HandFlown> StartAsync(MissionSpec spec)
    {
        var flight = new HandFlown();
        flight.Daemon = await TestDaemon.StartAsync(options => options with { Time = flight.Time });
        flight.Id = await flight.Daemon.CreateAsync(spec);
        flight.Link = await flight.Daemon.LinkAsync(flight.Id);
        await flight.NextAsync();
        return flight;
    }

    public async Task<Command> NextAsync()
    {
        Command = await Link.NextAsync();
        return Command;
    }

    public async Task<Command> ArriveAsync(double energy)
    {
        _position = Field.Offset(Command.GoTo.Geo);
        Command = await Link.ArriveAsync(Command, energy);
        return Command;
    }

    public async Task<VehicleStatus> VehicleAsync() => (await Daemon.StatusAsync(Id)).Vehicles[0];

    /// <summary>Moves the vehicle, and waits until the daemon has believed its sample.</summary>
    public async Task FlyToAsync(double east, double north, double? energy)
    {
        _position = (east, north);
        var position = Field.At(east, north);
        var sample = new Sample { Position = position };
        if (energy is not null)
            sample.Energy = energy.Value;
        await SendAsync(sample);
        await TestDaemon.UntilAsync(async () => position.Equals((await VehicleAsync()).Position));
    }

    public Task SendAsync(Sample sample) => Link.SendAsync(new LinkRequest { Sample = sample });

    public async Task<ChangeMissionResponse> ChangeAsync(Change change)
    {
        var request = new ChangeMissionRequest { MissionId = Id, Changes = { change } };
        return await Daemon.Missions.ChangeMissionAsync(request, TestDaemon.Patience);
    }

    public Task<ChangeMissionResponse> AddAsync(Zone zone) => ChangeAsync(new Change { AddZone = zone });

    /// <summary>Up to the first command on the new link.</summary>
    public async Task<Command> RestartAsync()
    {
        Link.Dispose();
        await Daemon.RestartAsync();
        Link = await Daemon.LinkAsync(Id);
        return await NextAsync();
    }

    /// <summary>How far the path runs inside a rectangle, to within a few metres.</summary>
    public double MetresInside(Zone rectangle)
    {
        var southWest = Field.Offset(rectangle.Polygon[0]);
        var northEast = Field.Offset(rectangle.Polygon[2]);
        var metres = 0.0;
        foreach (var (from, to) in Path.Zip(Path.Skip(1)))
        {
            var stepMetres = double.Hypot(to.East - from.East, to.North - from.North) / StepsPerPiece;
            for (var step = 0.5; step < StepsPerPiece; step++)
            {
                var east = double.Lerp(from.East, to.East, step / StepsPerPiece);
                var north = double.Lerp(from.North, to.North, step / StepsPerPiece);
                if (
                    east > southWest.East
                    && east < northEast.East
                    && north > southWest.North
                    && north < northEast.North
                )
                {
                    metres += stepMetres;
                }
            }
        }
        return metres;
    }

    public async ValueTask DisposeAsync()
    {
        Link.Dispose();
        await Daemon.DisposeAsync();
    }
}
