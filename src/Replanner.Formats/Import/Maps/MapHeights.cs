using Replanner.Formats.Import.Zones;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Import.Maps;

/// <summary>
/// Tells a map's heights to fly at from those of the ground. In doubt a place gets none: an export then asks for
/// one, where a wrong guess would fly it into the ground.
/// </summary>
internal sealed class MapHeights
{
    // A place this near to home's elevation, and nearest to home, is on the ground.
    private const double OnGroundMetres = 5;

    // Heights that no mode explains count if someone evidently chose them: in such steps, or so far above home.
    private const double RoundMetres = 5;
    private const double WellAboveMetres = 20;

    private const string Advice = "an export needs --altitude-m";

    private readonly bool _followsGround;
    private readonly bool _looksChosen;
    private readonly SortedSet<string> _notes = new(StringComparer.Ordinal);
    private int _groundCount;
    private int _zeroCount;

    public MapHeights(List<MapPlace> places)
    {
        static bool IsAboveSea(MapPlace place) =>
            place is { HasZ: true, Frame: null, Heights: HeightMode.AboveSea or HeightMode.Unstated };
        var targets = places.FindAll(place => place.IsTarget && IsAboveSea(place));
        var home = places.Find(place => place.IsHome && IsAboveSea(place))?.Point;
        if (targets.Count == 0)
            return;

        var isLevel = targets.Count > 1 && targets.TrueForAll(target => target.Point.Z == targets[0].Point.Z);
        _looksChosen =
            isLevel
            || targets.TrueForAll(target => target.Point.Z % RoundMetres == 0)
            || targets.TrueForAll(target => target.Point.Z >= home?.Z + WellAboveMetres);
        if (home is null)
            return;
        var start = Rings.PositionOf(home);
        var nearest = targets.MinBy(target => start.SquaredChordTo(Rings.PositionOf(target.Point)))!;
        _followsGround = Math.Abs(nearest.Point.Z - home.Z) < OnGroundMetres;
    }

    public GeoPoint PointOf(MapPlace place)
    {
        var (metres, frame) = HeightOf(place);
        return MissionDraft.Point(place.Where, place.Point.Y, Degrees.Wrapped(place.Point.X), metres, frame);
    }

    public void AddNotesTo(List<string> notes, string file)
    {
        if (_zeroCount > 0)
        {
            notes.Add(
                $"{file}: no altitude for {Wording.Count(_zeroCount, "place")} at 0 m or clamped to the ground, "
                    + $"which is no height to fly at; {Advice}"
            );
        }
        if (_groundCount > 0)
        {
            notes.Add(
                $"{file}: no altitude for {Wording.Count(_groundCount, "place")} whose elevation is taken for the "
                    + $"ground's, and not for a height to fly at; {Advice}"
            );
        }
        notes.AddRange(_notes.Take(MissionDraft.MostNotesOnOneTopic).Select(note => $"{file}: {note}"));
    }

    private static string Above(AltitudeFrame frame) =>
        frame switch
        {
            AltitudeFrame.SeaLevel => "sea level",
            AltitudeFrame.Terrain => "the ground",
            _ => "home",
        };

    private (double? Metres, AltitudeFrame Frame) HeightOf(MapPlace place)
    {
        var z = place.Point.Z;

        // A property that only repeats the third coordinate says no more than that does.
        var repeatsZ = place.HasZ && Math.Abs(z - place.Altitude?.Metres ?? double.NaN) < 1;
        if (place.Altitude is { Metres: not 0 } stated && !(repeatsZ && stated.Frame == AltitudeFrame.Home))
        {
            _notes.Add(
                Invariant($"{Api.Fields.Quote(stated.Property)} is read as the height above {Above(stated.Frame)}")
            );
            return (stated.Metres, stated.Frame);
        }
        if (place.Frame is { } frame and not AltitudeFrame.Unspecified && !double.IsNaN(z))
            return (z, frame);
        if (!place.HasZ)
        {
            if (place.IsTarget && (!double.IsNaN(z) || place.Altitude is not null))
                _zeroCount++;
            return default;
        }

        if (place.Heights == HeightMode.AboveGround)
            return (z, AltitudeFrame.Terrain);
        if (place.IsHome)
            return (z, AltitudeFrame.SeaLevel);
        if (IsGround(place))
        {
            _groundCount++;
            return default;
        }
        if (place is { IsTarget: true, Heights: HeightMode.Unstated })
            _notes.Add("third coordinates are read as heights to fly at, above sea level");
        return (z, AltitudeFrame.SeaLevel);
    }

    private bool IsGround(MapPlace place) =>
        place.Heights == HeightMode.Ground || _followsGround || (place.Heights == HeightMode.Unstated && !_looksChosen);
}
