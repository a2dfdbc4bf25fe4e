using Replanner.Missions.Guard;
using Replanner.Planning;

namespace Replanner.Missions.Execution;

/// <summary>One vehicle's part in a step, as the executive works on it.</summary>
internal sealed class VehicleTurn(Turn turn, int index)
{
    // A vehicle that waits further than this from its node is not taken to be at it.
    private const double AdriftMetres = 50;

    // One that is found within this of a node is at that node.
    private const double SamePlaceMetres = 15;

    public Turn Turn => turn;

    public int Index => index;

    public double Now => turn.Now;

    public VehicleState State
    {
        get => turn.Vehicles[index];
        set => turn.Update(index, value);
    }

    public MissionKind Kind
    {
        get => turn.Kind;
        set => turn.Kind = value;
    }

    /// <summary>On the way to a site for emergencies, that one whose ways lead to such sites too.</summary>
    public SafetyGuard Guard =>
        State.UnderWay is { Reason: StopReason.EndOutOfReach } ? GuardForEmergencies : Kind.GuardOf(index);

    public SafetyGuard GuardForEmergencies => Kind.GuardOf(index).ForEmergencies ?? Kind.GuardOf(index);

    public TravelModel Model => Guard.Model;

    public bool IsOnGround => State.Phase == VehiclePhase.OnGround || (!State.Joined && State.Hops == 0);

    public bool IsAtLandingSite => Adrift is null && State.Node >= 0 && Model.IsLandingSite(State.Node);

    /// <summary>Where a vehicle that is not under way is, if a sample has shown that it is not at its node.</summary>
    public Whereabouts? Adrift
    {
        get
        {
            if (State.Fix is not { } fix || Model.Paths is not { } paths)
                return null;

            var point = paths.PointAt(fix.Position);
            if (State.Node < 0)
                return Whereabouts.At(point);
            var node = paths.PointOf(State.Node);
            var hasDriftedIntoZone = !IsOnGround && paths.IsInZone(point) && !paths.IsInZone(node);
            return hasDriftedIntoZone || point.MetresTo(node) > AdriftMetres ? Whereabouts.At(point) : null;
        }
    }

    /// <summary>Where a vehicle that is not under way is; null if that is not known.</summary>
    public Whereabouts? Place =>
        Adrift ?? (State.Node >= 0 && Model.Paths is { } paths ? Whereabouts.At(paths.PointOf(State.Node)) : null);

    /// <summary>Whether a vehicle that is not under way is where it may not be.</summary>
    public bool IsInZone => Model.Paths is { Airspace: not null } paths && Place is { } at && paths.IsInZone(at.Known);

    /// <summary>
    /// What it has to pay for a new path with. One with no position on its hop pays for all of that, so it is given
    /// the energy with which it set out.
    /// </summary>
    public Budget Budget =>
        State is { Fix: null, IsBusy: true, Current.Kind: CommandKind.GoTo }
        && PathProgress.Of(Model, State, State.Current) is { } progress
            ? progress.Budget()
            : State.Budget;

    public bool IsAt(int node, GeoPosition position) =>
        node >= 0 && Model.PositionOf(node)?.MetresTo(position) < SamePlaceMetres;

    /// <summary>The landing site at a position, if there is one.</summary>
    public int? SiteAt(GeoPosition position)
    {
        var sites = Model.Paths is null ? [] : GuardForEmergencies.Model.SitesNear(position);
        return sites.Where(site => IsAt(site, position)).Cast<int?>().FirstOrDefault();
    }

    /// <summary>Asks the kind what a free vehicle is to do.</summary>
    public void AskKind() => Kind = Kind.Next(turn, index);

    public void Emit(MissionEvent happened) => turn.Emit(happened);
}
