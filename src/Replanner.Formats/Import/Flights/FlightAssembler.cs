using Replanner.Api;
using Replanner.Api.Payload;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Import.Flights;

/// <summary>Gives an imported patrol what its files say of how it is flown: speed, transit, legs and order.</summary>
internal static class FlightAssembler
{
    private const double KmhPerMps = 3.6;

    // An author who flies this much above some of the work may be clearing something.
    private const double NotableClimbMetres = 50;

    /// <summary>
    /// The speed that the file sets for the way out becomes the cruise speed, with the costs that follow.
    /// </summary>
    public static void SetSpeed(Patrol patrol, MissionDraft draft)
    {
        if (draft.Flight.Paths.FirstOrDefault(path => path.Stops.Count > 0)?.Stops[0].Speed is not { } speed)
            return;

        patrol.Transit ??= new Transit();
        patrol.Transit.SetsSpeed = true;
        var before = ModelOf(patrol.Vehicles[0]);
        if (before.Speed == speed)
            return;
        if (speed > before.Speed && draft.Options.Gives("--cruise-speed"))
        {
            draft.Notes.Add(
                Invariant($"the file sets {speed} m/s; transit is at the {before.Speed} of --cruise-speed")
            );
            return;
        }

        var whPerKm = before.WhPerKm * before.CostFactorAt(speed);
        foreach (var model in patrol.Vehicles.Select(vehicle => vehicle.EnergyModel))
        {
            model.CruiseSpeedMps = speed;
            if (model.HasMaxAirspeedMps)
                model.MaxAirspeedMps = Math.Max(model.MaxAirspeedMps, speed);
            if (model.CruisePowerW > 0)
                model.CruisePowerW = Math.Round(whPerKm * KmhPerMps * speed, 6);
            else if (model.WhPerKm > 0)
                model.WhPerKm = Math.Round(whPerKm, 6);
        }
        draft.Notes.Add(
            Invariant($"the file sets {speed} m/s, at which a kilometre is taken to cost {whPerKm:0.#} Wh, ")
                + Invariant($"against {before.WhPerKm:0.#} at {before.Speed} m/s; if your figure is for {speed} m/s, ")
                + Invariant($"give --cruise-speed {speed}")
        );
    }

    public static void AddWork(Patrol patrol, MissionDraft draft)
    {
        var flight = draft.Flight;
        KeepOrderForSettings(patrol, draft);

        var transitSpeed = ModelOf(patrol.Vehicles[0]).Speed;
        var legs = new WorkLegs(draft, transitSpeed);
        var onPaths = flight.Paths.SelectMany(path => path.Stops, (_, stop) => stop.Node.Id).ToHashSet();
        legs.AddGrids(draft.Waypoints.FindAll(node => !onPaths.Contains(node.Id)));
        foreach (var path in flight.Paths)
        {
            legs.Add(path);
            NoteFasterTransit(path, transitSpeed, draft);
            NoteHighWay(path, draft);
        }

        var nodes = patrol
            .Nodes.SelectMany(node => legs.Twins.TryGetValue(node.Id, out var twin) ? [node, twin] : new[] { node })
            .ToList();
        patrol.Nodes.Clear();
        patrol.Nodes.Add(nodes);
        patrol.Legs.Add(draft.Legs);
        SetTransit(patrol, flight);
    }

    private static void SetTransit(Patrol patrol, DraftFlight flight)
    {
        if (flight.OffActions.Count > 0)
            (patrol.Transit ??= new Transit()).OffActions.Add(flight.OffActions.Values);
        if (flight.TakeOffLevel is { } level && !flight.HasWings)
        {
            patrol.Transit ??= new Transit();
            patrol.Transit.AltitudeM = level.AltitudeM;
            patrol.Transit.AltitudeFrame = level.AltitudeFrame;
        }
        foreach (var vehicle in patrol.Vehicles)
            vehicle.Airframe = flight.ToAirframe();
    }

    /// <summary>A setting cannot be taken back, so work that is done before it is first made must stay first.</summary>
    private static void KeepOrderForSettings(Patrol patrol, MissionDraft draft)
    {
        bool IsSetting(NodeAction action) =>
            action.Channel is not ("" or Aiming.HeadingChannel) && !draft.Flight.OffActions.ContainsKey(action.Channel);
        bool IsReachedAtWork(Node node) =>
            node.State.Any(action => !IsSetting(action) && action.Channel != Aiming.HeadingChannel);
        bool HasWork(Node node) => IsReachedAtWork(node) || node.Actions.Any(action => action.Channel.Length == 0);

        foreach (var path in draft.Flight.Paths.Where(_ => !patrol.KeepOrder))
        {
            if (path.Stops.Find(stop => HasWork(stop.Node))?.Node is not { } first)
                continue;
            var setThere = IsReachedAtWork(first) ? [] : first.Actions.TakeWhile(action => action.Channel.Length > 0);
            var known = first.State.Concat(setThere).Select(action => action.Channel).ToHashSet();
            var later = path.Stops.SelectMany(stop => stop.Node.State.Concat(stop.Node.Actions));
            if (later.FirstOrDefault(action => IsSetting(action) && !known.Contains(action.Channel)) is not { } late)
                continue;
            patrol.KeepOrder = true;
            draft.Notes.Add(
                $"the file's order is kept, as the work at {first.Id} comes before the {late.Channel} is first set; "
                    + "set that at the start to let the order change"
            );
        }
    }

    private static void NoteHighWay(AuthoredPath path, MissionDraft draft)
    {
        var frame = path.Stops.FirstOrDefault()?.Node.Geo.AltitudeFrame;
        var nodes = path.Stops.Select(stop => stop.Node).Where(node => node.Geo.AltitudeFrame == frame).ToList();
        if (frame is not (AltitudeFrame.Home or AltitudeFrame.SeaLevel))
            return;

        var highest = nodes.MaxBy(node => node.Geo.AltitudeM)!;
        var lowest = nodes.MinBy(node => node.Geo.AltitudeM)!;
        var climb = highest.Geo.AltitudeM - lowest.Geo.AltitudeM;
        if (climb >= NotableClimbMetres)
        {
            draft.Notes.Add(
                Invariant($"{highest.Id} is {climb:0} m above {lowest.Id}. Replanner's own lines, as to recharge, ")
                    + "are straight and know no terrain; check that they clear what the file flies over"
            );
        }
    }

    private static void NoteFasterTransit(AuthoredPath path, double transitSpeed, MissionDraft draft)
    {
        if (
            path.Stops.Skip(1).FirstOrDefault(stop => stop.Speed > transitSpeed && !stop.Node.HasSpeedMps) is { } faster
        )
        {
            draft.Notes.Add(
                Invariant($"{path.Source}: not carried over: {faster.Speed} m/s on the way to {faster.Node.Id}; ")
                    + Invariant(
                        $"between its work the vehicle flies at {transitSpeed}, unless --cruise-speed says more"
                    )
            );
        }
    }

    private static Planning.Patrol.FreeFlight.EnergyModel ModelOf(PatrolVehicle vehicle) =>
        Fields.Under("energyModel", () => EnergyModelReader.Read(vehicle.EnergyModel, isFreeFlight: true));
}
