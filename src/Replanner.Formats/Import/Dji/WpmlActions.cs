using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import.Dji;

/// <summary>
/// The actions of a wayline. They come in groups, each with a range of waypoints and a trigger: on reaching a waypoint,
/// on the way between two, or at an interval of time or distance.
/// </summary>
internal sealed class WpmlActions
{
    private const string Parameters = "actionActuatorFuncParam";

    private readonly DjiFlight _flight;

    // For each waypoint: what ends on arrival, what is done there, and what begins on leaving.
    private readonly List<(Moment When, Action Step)>[] _steps;
    private readonly double _firstIndex;
    private bool _shootsByTime;
    private bool _shootsByDistance;

    public WpmlActions(DjiElement folder, List<DjiElement> placemarks, DjiFlight flight)
    {
        _flight = flight;
        _steps = [.. placemarks.Select(_ => new List<(Moment, Action)>())];
        _firstIndex = placemarks[0].Number("index") ?? 0;
        if (folder["startActionGroup"] is { } opening)
            Schedule(opening, ownWaypoint: 0);

        var owners = placemarks
            .Index()
            .SelectMany(owner => owner.Item.All("actionGroup").Select(group => (group.Id, owner.Index)))
            .ToDictionary();
        foreach (var group in folder.All("actionGroup"))
            Schedule(group, owners.GetValueOrDefault(group.Id));
    }

    private enum Moment
    {
        Arriving,
        There,
        Leaving,
    }

    public bool HasIntervals { get; private set; }

    private int Last => _steps.Length - 1;

    private MavItemMaker Make => _flight.Make;

    public void DoAt(int waypoint)
    {
        foreach (var (_, step) in _steps[waypoint].OrderBy(step => step.When))
            step();
        if (waypoint == Last)
            StopShooting();
    }

    private void Schedule(DjiElement group, int ownWaypoint)
    {
        var first = WaypointOf(group, "actionGroupStartIndex") ?? ownWaypoint;
        var last = Math.Max(first, WaypointOf(group, "actionGroupEndIndex") ?? first);
        var trigger = group["actionTrigger"];
        var triggerType = trigger?.TextOf("actionTriggerType") ?? "reachPoint";
        var isInterval = triggerType is "multipleTiming" or "multipleDistance";
        var afterFirst = Math.Min(Math.Max(last, first + 1), Last);
        foreach (var action in group.All("action"))
        {
            var function = action.TextOf("actionActuatorFunc") ?? "";

            // Once they are asked for, the parameters that are not used are named one by one.
            _ = action[Parameters];
            if (isInterval && function is "takePhoto" or "startContinuousShooting" or "startTimeLapse")
            {
                var every = trigger!.RequiredNumber("actionTriggerParam");
                StartShooting(first, action, every, isByTime: triggerType == "multipleTiming");
                if (function == "takePhoto")
                    _steps[afterFirst].Add((Moment.Arriving, StopShooting));
            }
            else if (function == "startTimeLapse")
            {
                StartShooting(first, action, ParametersOf(action).RequiredNumber("minShootInterval"), isByTime: true);
            }
            else if (function == "gimbalEvenlyRotate")
            {
                _flight.Note("the gimbal's pitch changes at each waypoint, and not gradually between them");
                var reachedAt = triggerType == "reachPoint" ? last : afterFirst;
                _steps[reachedAt].Add((Moment.Arriving, () => Tilt(ParametersOf(action))));
            }
            else
            {
                Repeat(first, triggerType == "reachPoint" ? last : first, action, function);
            }
        }
    }

    private int? WaypointOf(DjiElement group, string name) =>
        group.Number(name) is { } index ? (int)Math.Clamp(index - _firstIndex, 0, Last) : null;

    private void Repeat(int first, int last, DjiElement action, string function)
    {
        for (var waypoint = first; waypoint <= last; waypoint++)
        {
            if (waypoint > first)
                _flight.Draft.Count(action.Where);
            _steps[waypoint].Add((Moment.There, () => Do(action, function)));
        }
    }

    private void StartShooting(int waypoint, DjiElement action, double every, bool isByTime)
    {
        Require.Positive(every, $"{action.Where}: the interval");
        HasIntervals = true;
        if (waypoint < Last)
            _steps[waypoint].Add((Moment.Leaving, Start));

        void Start()
        {
            _flight.Add(isByTime ? Make.TimedPhotos(every) : Make.SpacedPhotos(every));
            _shootsByTime |= isByTime;
            _shootsByDistance |= !isByTime;
        }
    }

    private void StopShooting()
    {
        if (_shootsByTime)
            _flight.Add(Make.TimedPhotos(0));
        if (_shootsByDistance)
            _flight.Add(Make.SpacedPhotos(0));
        _shootsByTime = false;
        _shootsByDistance = false;
    }

    private static DjiElement ParametersOf(DjiElement action) =>
        action[Parameters] ?? throw new InvalidInputException(action.Where, $"this action has no {Parameters}");

    private void Do(DjiElement action, string function)
    {
        switch (function)
        {
            case "takePhoto":
                _flight.Add(Make.Photo());
                break;
            case "startRecord" or "stopRecord":
                _flight.Record(function == "startRecord");
                break;
            case "stopTimeLapse" or "stopContinuousShooting":
                StopShooting();
                break;
            case "hover":
                _flight.Hover(ParametersOf(action).RequiredNumber("hoverTime"));
                break;
            case "rotateYaw":
                _flight.Face(ParametersOf(action).RequiredNumber("aircraftHeading"));
                break;
            case "gimbalRotate":
                RotateGimbal(ParametersOf(action));
                break;
            case "zoom":
                Zoom(ParametersOf(action));
                break;
            case "orientedShoot" or "accurateShoot":
                AimAndShoot(ParametersOf(action));
                break;
            default:
                _flight.Note($"not carried over: the action {Fields.Quote(function)}");
                action[Parameters]?.PassOver();
                break;
        }
    }

    private void RotateGimbal(DjiElement parameters)
    {
        var isRelative = parameters.TextOf("gimbalRotateMode") == "relativeAngle";
        if (isRelative)
            _flight.Note("not carried over: a turn of the gimbal by so many degrees");
        else if (parameters.Flag("gimbalPitchRotateEnable") != false)
            Tilt(parameters);
        if (parameters.Flag("gimbalYawRotateEnable") == true || parameters.Flag("gimbalRollRotateEnable") == true)
            _flight.Note("not carried over: the gimbal's own yaw and roll");
        parameters.PassOver();
    }

    private void Tilt(DjiElement parameters)
    {
        if (parameters.Number("gimbalPitchRotateAngle") is { } pitch)
            _flight.Add(Make.GimbalPitch(pitch));
    }

    private void Zoom(DjiElement parameters)
    {
        if (parameters.Number("focalLength") is > 0 and var millimetres)
            _flight.Add(Make.Zoom(millimetres));
    }

    /// <summary>The camera looks where the gimbal does, so the aircraft is turned that way.</summary>
    private void AimAndShoot(DjiElement parameters)
    {
        var aircraftHeading = parameters.Number("aircraftHeading");
        if ((parameters.Number("gimbalYawRotateAngle") ?? aircraftHeading) is { } heading)
            _flight.Face(heading);
        Tilt(parameters);
        Zoom(parameters);
        _flight.Add(Make.Photo());
    }
}
