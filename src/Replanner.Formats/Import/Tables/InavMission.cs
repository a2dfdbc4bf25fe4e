using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Tables;

/// <summary>
/// Translates an INAV mission, in the CSV that mwp's tools read, into MAVLink items. A state is set only where it
/// changes.
/// </summary>
/// <param name="table">The mission.</param>
/// <param name="actions">The column that says what each row does.</param>
/// <param name="draft">Takes the refusals, and the rows that are home, depots or zones.</param>
internal sealed class InavMission(CsvTable table, Column actions, MissionDraft draft)
{
    // The bits of p3.
    private const int AboveSeaLevel = 0b1;
    private const int UserActions = 0b11110;

    // The values of "flag".
    private const double FliesByHome = 0x48;
    private const double EndsMission = 0xA5;

    // A greater number is one of centimetres a second, as INAV's own files have.
    private const double MaxSpeedMps = 50;
    private const double CentimetresPerMetre = 100;
    private const double MaxWholeNumber = 1e6;

    private readonly PlaceRows _places = new(table, draft);
    private GeoPoint? _pointOfInterest;
    private double? _headingDeg;

    // Null where a jump may arrive with another speed. 0 is the aircraft's own.
    private double? _speedMps = 0;

    public IEnumerable<MavItem> Items()
    {
        var jumpTargets = FindJumpTargets();
        var hasEnded = false;
        foreach (var (index, row) in table.Rows.Index())
        {
            if (hasEnded)
            {
                draft.RefuseUnlessAccepted(
                    row.Where,
                    "a second mission, from here on,",
                    "put each in a file of its own"
                );
                yield break;
            }

            var make = new MavItemMaker(row.Where, WholeNumber(row, Meaning.Number) ?? index + 1);
            if (jumpTargets.Contains(make.Number))
                _speedMps = null;
            hasEnded = row.SmallNumber(Meaning.Flag) == EndsMission;
            var items = Translate(row, make);
            if (items.Count == 0)
                draft.Count(row.Where);
            foreach (var item in items)
                yield return item;
        }
    }

    private static int? WholeNumber(TableRow row, string meaning) =>
        row.SmallNumber(meaning) switch
        {
            null => null,
            { } number and >= 0 and <= MaxWholeNumber when double.IsInteger(number) => (int)number,
            _ => throw new InvalidInputException(row.At(meaning), "must be a whole number"),
        };

    /// <summary>In m/s, but in cm/s under the headings of INAV's XML: "parameter1" and "parameter2".</summary>
    private static double ReadSpeed(TableRow row, InavAction action)
    {
        var meaning = action == InavAction.HoldForTime ? Meaning.P2 : Meaning.P1;
        if (row.Find(meaning) is not { } column)
            return row.Quantity(Meaning.Speed) ?? 0;

        var speed = Require.NonNegative(row.Number(meaning) ?? 0, row.At(column));
        if (CsvLine.Key(column.Heading) != meaning)
            return speed / CentimetresPerMetre;
        if (speed < MaxSpeedMps)
            return speed;
        throw new InvalidInputException(
            row.At(column),
            FormattableString.Invariant($"a speed here is in m/s, and {speed} is too fast; ")
                + "for cm/s, head the columns parameter1 and parameter2"
        );
    }

    /// <summary>Those at which the speed has to be set again; none if the mission sets no speed.</summary>
    private HashSet<int> FindJumpTargets()
    {
        var targets = new HashSet<int>();
        var setsSpeed = false;
        foreach (var row in table.Rows.Take(MissionDraft.MostItems))
        {
            var action = InavActions.Parse(row.Peek(actions));
            if (action == InavAction.Jump)
                targets.Add(WholeNumber(row, Meaning.P1) ?? 0);
            else if (action is InavAction.Waypoint or InavAction.HoldForTime or InavAction.Land)
                setsSpeed |= ReadSpeed(row, action) > 0;
        }
        return setsSpeed ? targets : [];
    }

    private List<MavItem> Translate(TableRow row, MavItemMaker make)
    {
        var word = row.Take(actions);
        var action = word.Length == 0 ? InavAction.Waypoint : InavActions.Parse(word);
        var first = row.SmallNumber(Meaning.P1) ?? 0;
        var second = row.SmallNumber(Meaning.P2) ?? 0;
        switch (action)
        {
            case InavAction.ReturnToHome:
                if (first == 0 && row.Columns.Has(Meaning.P1))
                    row.Note("the return to home ends in a landing, though its p1 of 0 asks to hover there");
                return [make.Command(MavCommand.ReturnToLaunch)];
            case InavAction.Jump:
                return [make.Command(MavCommand.Jump, first, second)];
            case InavAction.SetHeading:
                return SetHeading(first, make);
            case InavAction.SetPointOfInterest:
                return SetPointOfInterest(row, make);
            case InavAction.Unknown when CsvLine.Key(word) == "home":
                if (_places.Positions.ReadPoint(row) is { } home)
                    draft.SetHome(AltitudeReader.Lift(row, home, isHome: true), table.File);
                return [];
            case not (InavAction.Land or InavAction.TakeOff) when !PlaceRows.IsTarget(row):
                _places.Add(row);
                return [];
            case InavAction.Unknown:
                draft.RefuseUnlessAccepted(
                    row.Where,
                    $"the action {Fields.Quote(word)}",
                    "use WAYPOINT, POSHOLD_TIME, SET_POI, SET_HEAD, JUMP, RTH or LAND"
                );
                return [];
            default:
                return Fly(row, action, first, make);
        }
    }

    /// <summary>A row's speed holds on the way to it.</summary>
    private List<MavItem> Fly(TableRow row, InavAction action, double first, MavItemMaker make)
    {
        if (row.SmallNumber(Meaning.Flag) == FliesByHome)
        {
            draft.RefuseUnlessAccepted(row.Where, "a waypoint that moves to wherever home is", "set its flag to 0");
            return [];
        }

        // A landing or take-off with no position is where the aircraft is.
        var isOnGround = action is InavAction.Land or InavAction.TakeOff;
        var point = isOnGround && HasNoPosition(row) ? new GeoPoint() : _places.Positions.ReadPoint(row);
        if (point is null)
            return [];
        point = WithFrame(row, AltitudeReader.Lift(row, point, isHome: isOnGround));

        List<MavItem> items = [];
        var speed = action == InavAction.TakeOff ? _speedMps : ReadSpeed(row, action);
        if (speed != _speedMps)
            items.Add(make.Speed(speed ?? 0));
        _speedMps = speed;

        var hold = action == InavAction.HoldForTime && first != 0 ? first : row.Seconds(Meaning.Hold) ?? 0;
        var item = action switch
        {
            InavAction.Land => make.At(MavCommand.Land, point),
            InavAction.TakeOff => make.At(MavCommand.Takeoff, point),
            InavAction.HoldForEver => make.At(MavCommand.LoiterUnlimited, point),
            _ => make.Waypoint(point, Require.NonNegative(hold, $"{row.Where}: the time to hold"), _headingDeg),
        };
        items.Add(isOnGround ? item : PlaceRows.Labelled(item, row));
        return items;
    }

    private bool HasNoPosition(TableRow row) =>
        PositionReader.HasDegrees(table.Columns)
        && row.Text(Meaning.Latitude) is null or "0"
        && row.Text(Meaning.Longitude) is null or "0";

    private GeoPoint WithFrame(TableRow row, GeoPoint point)
    {
        var bits = WholeNumber(row, Meaning.P3) ?? 0;
        if ((bits & UserActions) != 0)
        {
            draft.RefuseUnlessAccepted(
                row.Where,
                "a user action, which runs the aircraft's own logic and may work a payload,",
                "set p3 to 0, or to 1 for an altitude above sea level"
            );
        }
        if ((bits & AboveSeaLevel) != 0 && point.AltitudeFrame != AltitudeFrame.Unspecified)
            point.AltitudeFrame = AltitudeFrame.SeaLevel;
        return point;
    }

    private List<MavItem> SetPointOfInterest(TableRow row, MavItemMaker make)
    {
        if (_places.Positions.ReadPoint(row) is not { } place)
            return [];
        var (metres, frame) = AltitudeReader.Read(row, Meaning.Altitude, Meaning.AltitudeMode)
            ?? (0, AltitudeFrame.Home);
        var point = WithFrame(row, MissionDraft.Point(row.Where, place.LatitudeDeg, place.LongitudeDeg, metres, frame));
        if (point.Equals(_pointOfInterest))
            return [];
        _pointOfInterest = point;
        _headingDeg = null;
        return [make.RegionOfInterest(point)];
    }

    /// <summary>A heading ends a point of interest, and a negative one ends both.</summary>
    private List<MavItem> SetHeading(double degrees, MavItemMaker make)
    {
        List<MavItem> items = _pointOfInterest is null ? [] : [make.RegionOfInterest(null)];
        if (degrees >= 0 && degrees != _headingDeg)
            items.Add(make.Yaw(degrees));
        _pointOfInterest = null;
        _headingDeg = degrees >= 0 ? degrees : null;
        return items;
    }
}
