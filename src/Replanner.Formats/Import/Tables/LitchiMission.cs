using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Tables;

/// <summary>Translates Litchi's CSV into MAVLink items. A state is set only where it changes.</summary>
internal sealed class LitchiMission(CsvTable table, MissionDraft draft)
{
    // The values of "actiontype".
    private const double Stay = 0;
    private const double TakePhoto = 1;
    private const double StartRecording = 2;
    private const double StopRecording = 3;
    private const double RotateAircraft = 4;
    private const double TiltCamera = 5;

    private const double MillisecondsPerSecond = 1000;

    private static readonly string[] OwnColumns =
    [
        Meaning.ActionType(1),
        Meaning.CurveSize,
        Meaning.GimbalMode,
        Meaning.PoiLatitude,
        Meaning.PhotoSeconds,
        Meaning.PhotoMetres,
    ];

    private GeoPoint? _pointOfInterest;
    private double? _gimbalPitchDeg;
    private double _speedMps;
    private double _photoSeconds;
    private double _photoMetres;
    private bool _isRecording;

    public static bool Recognises(CsvTable table) => OwnColumns.Any(table.Columns.Has);

    public IEnumerable<MavItem> Items()
    {
        if (table.Columns.Has(Meaning.ActionType(Vocabulary.MostActions + 1)))
            throw table.File.Fault($"has too many columns of actions; at most {Vocabulary.MostActions} are possible");

        LitchiRow? waiting = null;
        foreach (var next in ReadRows())
        {
            foreach (var item in waiting is null ? [] : Translate(waiting, next))
                yield return item;
            waiting = next;
        }
        foreach (var item in waiting is null ? [] : Translate(waiting, next: null))
            yield return item;
    }

    private static double StaySeconds(LitchiRow row, double milliseconds) =>
        Require.NonNegative(milliseconds, $"{row.Source.Where}: the time to stay") / MillisecondsPerSecond;

    private static void NoteWhatDiffers(LitchiRow row, LitchiRow? next)
    {
        var notes = row.Source.Notes;
        if (row.HeadingDeg is not null)
            notes.Add("its headings are kept; the file does not say whether Litchi's heading mode would use them");
        if (next?.GimbalPitchDeg - row.GimbalPitchDeg is not (null or 0))
            notes.Add("the gimbal's pitch changes at each waypoint, and not gradually between them as in Litchi");
    }

    /// <summary>Rows that someone has added for home, a depot or a zone go to the draft as in any table.</summary>
    private IEnumerable<LitchiRow> ReadRows()
    {
        var places = new PlaceRows(table, draft);
        var number = 0;
        foreach (var row in table.Rows)
        {
            if (!PlaceRows.IsTarget(row))
            {
                places.Add(row);
                continue;
            }

            number++;
            if (places.Positions.ReadPoint(row) is { } point)
                yield return LitchiRow.Read(row, number, point);
            else
                draft.Count(row.Where);
        }
    }

    /// <summary>
    /// The aircraft arrives, aims, does its actions in their order, and sets out for the next waypoint.
    /// </summary>
    private List<MavItem> Translate(LitchiRow row, LitchiRow? next)
    {
        NoteWhatDiffers(row, next);
        var make = new MavItemMaker(row.Source.Where, row.Number);
        var firstStays = row.Actions.TakeWhile(action => action.Type == Stay).ToList();
        var holdSeconds = row.HoldSeconds + firstStays.Sum(stay => StaySeconds(row, stay.Parameter));
        var isAlreadyAimed = row.PointOfInterest is not null && row.PointOfInterest.Equals(_pointOfInterest);
        var waypoint = make.Waypoint(row.Point, holdSeconds, isAlreadyAimed ? null : row.HeadingDeg);
        List<MavItem> items = [PlaceRows.Labelled(waypoint, row.Source)];

        // No leg follows the last waypoint, so its intervals start nothing.
        var photoSeconds = next is null ? 0 : row.PhotoSeconds;
        var photoMetres = next is null ? 0 : row.PhotoMetres;
        if (photoSeconds == 0)
            SetPhotoSeconds(0, make, items);
        if (photoMetres == 0)
            SetPhotoMetres(0, make, items);

        Aim(row, make, items);
        foreach (var (type, parameter) in row.Actions.Skip(firstStays.Count))
            Act(row, type, parameter, make, items);

        if (next is not null && row.SpeedMps != _speedMps)
        {
            _speedMps = row.SpeedMps;
            items.Add(make.Speed(_speedMps));
        }
        SetPhotoSeconds(photoSeconds, make, items);
        SetPhotoMetres(photoMetres, make, items);
        return items;
    }

    private void Aim(LitchiRow row, MavItemMaker make, List<MavItem> items)
    {
        if (!Equals(row.PointOfInterest, _pointOfInterest))
        {
            // Beginning or ending a region of interest moves the gimbal.
            _pointOfInterest = row.PointOfInterest;
            _gimbalPitchDeg = null;
            items.Add(make.RegionOfInterest(_pointOfInterest));
        }
        if (row.GimbalPitchDeg is { } pitch)
            SetGimbalPitch(pitch, make, items);
    }

    private void Act(LitchiRow row, double type, double parameter, MavItemMaker make, List<MavItem> items)
    {
        switch (type)
        {
            case Stay:
                items.Add(make.Delay(StaySeconds(row, parameter)));
                break;
            case TakePhoto:
                items.Add(make.Photo());
                break;
            case StartRecording or StopRecording:
                var shouldRecord = type == StartRecording;
                if (shouldRecord != _isRecording)
                    items.Add(make.Video(shouldRecord));
                _isRecording = shouldRecord;
                break;
            case RotateAircraft:
                items.Add(make.Yaw(parameter));
                break;
            case TiltCamera:
                SetGimbalPitch(parameter, make, items);
                break;
            default:
                draft.NoteOneOfMany("actions", $"{make.Where}: not carried over: action {type}, which is not known");
                break;
        }
    }

    private void SetGimbalPitch(double degrees, MavItemMaker make, List<MavItem> items)
    {
        if (degrees != _gimbalPitchDeg)
            items.Add(make.GimbalPitch(degrees));
        _gimbalPitchDeg = degrees;
    }

    private void SetPhotoSeconds(double seconds, MavItemMaker make, List<MavItem> items)
    {
        if (seconds != _photoSeconds)
            items.Add(make.TimedPhotos(seconds));
        _photoSeconds = seconds;
    }

    private void SetPhotoMetres(double metres, MavItemMaker make, List<MavItem> items)
    {
        if (metres != _photoMetres)
            items.Add(make.SpacedPhotos(metres));
        _photoMetres = metres;
    }
}
