using Replanner.Api;
using Replanner.Formats.Import.Flights;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Import;

/// <summary>Makes a patrol of a draft, and notes each assumption.</summary>
internal static class MissionAssembler
{
    // For a real aircraft a charge is a battery swap, and one target is not worth more than a few.
    private const double ChargePrice = 0.25;

    // A landing that is nearer than this to home is one at home.
    private const double SamePlaceMetres = 15;

    public static string IdOf(string path) => Label.IdOf(Path.GetFileNameWithoutExtension(path));

    public static MissionSpec Assemble(MissionDraft draft, string firstPath, ImportOptions options)
    {
        var home = new Node { Id = "home", Geo = draft.Home ?? AssumeHome(draft) };
        NoteWaypointBelowHome(draft);
        var (vehicle, safety) = AssumeVehicle(home.Id, options, draft.Notes);
        vehicle.End = ChooseEnd(draft, home, firstPath);
        foreach (var depot in draft.Depots.Append(home))
            depot.Recharge = new V1.Distribution { Mean = vehicle.Capacity };

        var spec = new MissionSpec
        {
            Id = IdOf(firstPath),
            Patrol = new Patrol
            {
                Nodes = { home, draft.Waypoints, draft.RallyPoints, draft.Depots },
                Vehicles = { vehicle },
                Safety = safety,
                Tuning = new Tuning { ChargePrice = ChargePrice },
            },
        };
        options.ApplyTo(spec, draft.Notes);
        FlightAssembler.SetSpeed(spec.Patrol, draft);
        AssumeManoeuvres(spec.Patrol, draft, options);
        FlightAssembler.AddWork(spec.Patrol, draft);
        LegSplitter.Split(spec.Patrol, firstPath, note => draft.NoteOneOfMany("parts", note));
        return spec;
    }

    /// <summary>These follow from the power, so they come after the flags. All vehicles are copies of one.</summary>
    private static void AssumeManoeuvres(Patrol patrol, MissionDraft draft, ImportOptions options)
    {
        List<string> assumed = [];
        foreach (var vehicle in patrol.Vehicles)
            assumed = AssumedManoeuvres.AddTo(vehicle.EnergyModel, draft.Flight, options);
        if (assumed.Count > 0)
            draft.Notes.Add($"assumed for this aircraft {string.Join(' ', assumed)}");
    }

    private static string ChooseEnd(MissionDraft draft, Node home, string path)
    {
        if (draft.Landing is not { } landing)
            return home.Id;
        var metres = PatrolReader.ReadPosition(home.Geo).MetresTo(PatrolReader.ReadPosition(landing));
        if (metres < SamePlaceMetres)
            return home.Id;

        var id = draft.AddLanding(path);
        draft.Notes.Add(Invariant($"the mission ends at \"{id}\", where the file lands, {metres:0} m from home"));
        return id;
    }

    private static GeoPoint AssumeHome(MissionDraft draft)
    {
        var source = draft.Ground is null ? "the first waypoint" : "the take-off or landing";
        draft.Notes.Add($"there is no home position, so home is at {source}");
        var place = draft.Ground ?? draft.Waypoints[0].Geo;
        return new GeoPoint { LatitudeDeg = place.LatitudeDeg, LongitudeDeg = place.LongitudeDeg };
    }

    /// <summary>Such a waypoint's altitude was probably meant to be above home, and not above the sea.</summary>
    private static void NoteWaypointBelowHome(MissionDraft draft)
    {
        if (draft.Home is not { AltitudeFrame: AltitudeFrame.SeaLevel } home)
            return;
        var low = draft.Waypoints.Find(node =>
            node.Geo.AltitudeFrame == AltitudeFrame.SeaLevel && node.Geo.AltitudeM < home.AltitudeM
        );
        if (low is null)
            return;
        draft.Notes.Add(
            Invariant($"{low.Id} is {low.Geo.AltitudeM} m above sea level, ")
                + Invariant($"which is below home at {home.AltitudeM} m; check the altitudes' frame")
        );
    }

    /// <summary>
    /// A vehicle with the default figures, which the options override later. Those that stay are noted.
    /// </summary>
    private static (PatrolVehicle Vehicle, Safety Safety) AssumeVehicle(
        string start,
        ImportOptions options,
        List<string> notes
    )
    {
        var assumed = new AssumedBattery(options);
        var capacity = assumed.CapacityWh();
        var vehicle = new PatrolVehicle
        {
            Id = "v1",
            Start = start,
            Capacity = capacity,
            Energy = capacity,
            EnergyModel = assumed.Model(),
        };
        var safety = new Safety { Reserve = assumed.ReserveWh(capacity) };
        assumed.AddNoteTo(notes);
        return (vehicle, safety);
    }
}
