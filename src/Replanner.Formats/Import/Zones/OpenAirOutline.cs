using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import.Zones;

/// <summary>Draws an OpenAir airspace from its points, arcs, circles and airway segments.</summary>
internal sealed partial class OpenAirOutline
{
    private const double MetresPerNauticalMile = 1852;

    // An arc becomes chords that stray from it by no more than this, and span no more than the angle.
    private const double SagMetres = 1;
    private const double WidestStep = Math.Tau / 36;

    private const string Angle = @"(\d+(?:\.\d+)?)(?::\s*(\d+(?:\.\d+)?))?(?::\s*(\d+(?:\.\d+)?))?\s*";

    // The groups of one angle: degrees, minutes, seconds, hemisphere.
    private const int GroupsPerAngle = 4;
    private const double Sixty = 60;

    private readonly List<Coordinate> _corners = [];
    private readonly List<Coordinate> _airway = [];
    private readonly List<AreaPart> _circles = [];
    private GeoPosition? _centre;
    private bool _isClockwise = true;
    private double? _widthMetres;

    public int CornerCount => _corners.Count + _airway.Count + _circles.Count;

    public void Add(string where, string code, string value)
    {
        switch (code)
        {
            case "V":
                SetVariable(where, value);
                break;
            case "DP":
                _corners.Add(Rings.CoordinateOf(ReadPlaces(where, value, count: 1)[0]));
                break;
            case "DY":
                _airway.Add(Rings.CoordinateOf(ReadPlaces(where, value, count: 1)[0]));
                break;
            case "DC":
                _circles.Add(AreaPart.Circle(where, Rings.CoordinateOf(Centre(where)), ReadRadius(where, value)));
                break;
            case "DA":
                AddArcByBearings(where, value);
                break;
            case "DB":
                AddArcByEnds(where, ReadPlaces(where, value, count: 2));
                break;
            default:
                throw new InvalidInputException(where, $"{code} is no OpenAir record");
        }
    }

    public List<AreaPart> Finish(string where)
    {
        List<AreaPart> parts = [.. _circles];
        if (_corners.Count > 0)
            parts.Add(AreaPart.Polygon(where, _corners.ToArray()));
        if (_airway.Count > 0)
        {
            var width = _widthMetres ?? throw new InvalidInputException(where, "an airway needs its width, as V W=");
            parts.AddRange(Rings.Corridor(where, [.. _airway], width / 2));
        }
        return parts;
    }

    [GeneratedRegex($@"(?<![\d.:]){Angle}([NS])[\s,]*{Angle}([EW])", RegexOptions.IgnoreCase)]
    private static partial Regex Place();

    private static double ReadRadius(string where, string miles) =>
        AreaPart.CheckRadius(where, Numbers.Parse(miles, where) * MetresPerNauticalMile);

    private static GeoPosition[] ReadPlaces(string where, string text, int count)
    {
        var matches = Place().Matches(text);
        if (matches.Count != count)
        {
            var wanted = Wording.Count(count, "position");
            throw new InvalidInputException(where, $"{Fields.Quote(text)} is not {wanted} like 47:24:30 N 008:33:00 E");
        }
        return
        [
            .. matches.Select(match =>
                PatrolReader.ReadPosition(
                    MissionDraft.Point(where, ReadAngle(where, match, 1), ReadAngle(where, match, 1 + GroupsPerAngle))
                )
            ),
        ];
    }

    private static double ReadAngle(string where, Match match, int first)
    {
        double Part(int offset) => Numbers.Optional(match.Groups[first + offset].Value, where) ?? 0;

        // Published files round 59.6 seconds to 60.
        var minutes = Require.Between(Part(1), 0, Sixty, $"{where}: minutes");
        var seconds = Require.Between(Part(2), 0, Sixty, $"{where}: seconds");
        var degrees = Part(0) + (minutes + seconds / Sixty) / Sixty;
        return match.Groups[first + GroupsPerAngle - 1].Value is "S" or "s" or "W" or "w" ? -degrees : degrees;
    }

    private GeoPosition Centre(string where) =>
        _centre ?? throw new InvalidInputException(where, "an arc or circle needs its centre before it, as V X=");

    private void SetVariable(string where, string assignment)
    {
        switch (assignment.ToUpperInvariant().Split('=', count: 2, StringSplitOptions.TrimEntries))
        {
            case ["X", var place]:
                _centre = ReadPlaces(where, place, count: 1)[0];
                break;
            case ["D", var direction and ("+" or "-")]:
                _isClockwise = direction == "+";
                break;
            case ["W", var miles]:
                _widthMetres = ReadRadius(where, miles);
                break;

            // The zoom at which a map shows it.
            case ["Z", _]:
                break;
            default:
                throw new InvalidInputException(where, $"{Fields.Quote(assignment)} is not X=, D=+, D=- or W=");
        }
    }

    private void AddArcByBearings(string where, string value)
    {
        if (value.Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is not [var miles, var from, var to])
            throw new InvalidInputException(where, "DA takes a radius and two bearings");
        double Bearing(string text) =>
            double.DegreesToRadians(Require.Between(Numbers.Parse(text, where), -360, 360, $"{where}: bearing"));

        var radius = ReadRadius(where, miles);
        var start = new Polar(radius, Bearing(from));
        var end = new Polar(radius, Bearing(to));
        _corners.Add(start.From(Centre(where)));
        AddBetween(Centre(where), start, end);
        _corners.Add(end.From(Centre(where)));
    }

    private void AddArcByEnds(string where, GeoPosition[] ends)
    {
        var centre = Centre(where);
        Polar PolarOf(GeoPosition end)
        {
            var (east, north) = centre.OffsetOf(end);
            return new Polar(AreaPart.CheckRadius(where, double.Hypot(east, north)), Math.Atan2(east, north));
        }
        _corners.Add(Rings.CoordinateOf(ends[0]));
        AddBetween(centre, PolarOf(ends[0]), PolarOf(ends[1]));
        _corners.Add(Rings.CoordinateOf(ends[1]));
    }

    /// <summary>
    /// The ends are seldom quite as far from the centre, so the radius goes evenly from one to the other.
    /// </summary>
    private void AddBetween(GeoPosition centre, Polar start, Polar end)
    {
        var direction = _isClockwise ? 1 : -1;
        var sweep = (direction * (end.Bearing - start.Bearing)) % Math.Tau;
        if (sweep <= 0)
            sweep += Math.Tau;

        var step = Math.Min(WidestStep, Math.Sqrt(8 * SagMetres / Math.Max(start.Metres, end.Metres)));
        var count = (int)Math.Ceiling(sweep / step);
        for (var i = 1; i < count; i++)
        {
            var share = (double)i / count;
            var point = new Polar(
                double.Lerp(start.Metres, end.Metres, share),
                start.Bearing + direction * sweep * share
            );
            _corners.Add(point.From(centre));
        }
    }

    /// <summary>The bearing is in radians, clockwise from north.</summary>
    private readonly record struct Polar(double Metres, double Bearing)
    {
        public Coordinate From(GeoPosition centre) =>
            Rings.CoordinateOf(centre.At(Metres * Math.Sin(Bearing), Metres * Math.Cos(Bearing)));
    }
}
