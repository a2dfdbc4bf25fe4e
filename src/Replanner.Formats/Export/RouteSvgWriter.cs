using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Export;

/// <summary>The plan as an SVG map, north up, with a colour for each sortie, or in a fleet for each vehicle.</summary>
internal sealed class RouteSvgWriter
{
    // In pixels. The top border also holds the title, and the bottom one the scale bar.
    private const double MapSize = 800;
    private const double Border = 50;
    private const double TopBorder = 1.4 * Border;
    private const double TopAndBottomBorders = 2.5 * Border;

    // With more nodes than this, only landing sites are labelled.
    private const int MaxLabelledNodes = 30;

    private readonly SvgBuilder _svg = new();
    private readonly Patrol _patrol;
    private readonly GeoPosition _origin;

    // The bounds of what is drawn, in metres from the origin.
    private readonly double _west;
    private readonly double _north;
    private readonly double _widthMetres;
    private readonly double _pixelsPerMetre;
    private readonly double _heightPixels;

    private RouteSvgWriter(Patrol patrol, List<ExportedFlight> flights)
    {
        _patrol = patrol;
        _origin = PatrolReader.ReadPosition(patrol.Nodes[0].Geo);
        var offsets = patrol
            .Nodes.Select(node => node.Geo)
            .Concat(flights.SelectMany(flight => flight.Track))
            .Concat(Zones.SelectMany(zone => zone.Polygon))
            .Select(Offset)
            .ToList();
        _west = offsets.Min(point => point.East);
        _north = offsets.Max(point => point.North);
        _widthMetres = offsets.Max(point => point.East) - _west;
        var heightMetres = _north - offsets.Min(point => point.North);
        _pixelsPerMetre = MapSize / Math.Max(1, Math.Max(_widthMetres, heightMetres));
        _heightPixels = heightMetres * _pixelsPerMetre + TopAndBottomBorders;
    }

    private IEnumerable<Zone> Zones => _patrol.Fence?.Zones ?? [];

    public static string AsSvg(string missionId, Patrol patrol, Plan plan, List<ExportedFlight> flights) =>
        new RouteSvgWriter(patrol, flights).Write(missionId, plan, flights);

    private string Write(string missionId, Plan plan, List<ExportedFlight> flights)
    {
        _svg.AddLine(
            $"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {MapSize + 2 * Border:0} {_heightPixels:0}" """,
            $"""font-family="sans-serif" font-size="13"><rect width="100%" height="100%" fill="white"/>"""
        );
        foreach (var zone in Zones)
            AddZone(zone);

        var vehicleIds = plan.Routes.Select(route => route.VehicleId).ToList();
        foreach (var (i, flight) in flights.Index())
            AddTrack(flight, SvgBuilder.Colour(vehicleIds.Count > 1 ? vehicleIds.IndexOf(flight.VehicleId) : i));

        var leftOut = plan.LeftOut.Select(target => target.NodeId).ToHashSet();
        foreach (var node in _patrol.Nodes)
            AddNode(node, leftOut.Contains(node.Id));

        _svg.AddLine(
            $"""<text x="{Border}" y="28" font-size="16">{SvgBuilder.Label(missionId)}: """,
            $"sorties {flights.Count}, targets left out (red) {leftOut.Count}</text>"
        );
        AddScaleBarAndClose();
        return _svg.ToString();
    }

    private void AddZone(Zone zone)
    {
        var style = zone.Exclusion
            ? """fill="#d55e00" fill-opacity="0.2" stroke="#d55e00" """
            : """fill="none" stroke="#555" stroke-dasharray="6 4" """;
        if (zone.Centre is null)
        {
            _svg.AddLine($"""<polygon points="{Points(zone.Polygon)}" {style}/>""");
            return;
        }
        var (x, y) = Project(zone.Centre);
        _svg.AddLine($"""<circle cx="{x:0.#}" cy="{y:0.#}" r="{zone.RadiusM * _pixelsPerMetre:0.#}" {style}/>""");
    }

    private void AddTrack(ExportedFlight flight, string colour) =>
        _svg.AddLine(
            $"""<polyline points="{Points(flight.Track)}" """,
            $"""fill="none" stroke="{colour}" stroke-width="2" stroke-linejoin="round"/>"""
        );

    /// <summary>A landing site is a square, filled if it recharges; a target is a dot.</summary>
    private void AddNode(Node node, bool isLeftOut)
    {
        var (x, y) = Project(node.Geo);
        var isSite = MapWriter.RoleOf(node, _patrol) != "target";
        if (isSite)
        {
            var fill = node.Recharge is null ? "white" : "black";
            _svg.AddLine(
                $"""<rect x="{x - 5:0.#}" y="{y - 5:0.#}" width="10" height="10" fill="{fill}" stroke="black"/>"""
            );
        }
        else
        {
            var radius = isLeftOut ? 4 : 2.5;
            var fill = isLeftOut ? "red" : "#333";
            _svg.AddLine($"""<circle cx="{x:0.#}" cy="{y:0.#}" r="{radius}" fill="{fill}"/>""");
        }

        if (isSite || _patrol.Nodes.Count <= MaxLabelledNodes)
            _svg.AddLine($"""<text x="{x + 8:0.#}" y="{y - 6:0.#}">{SvgBuilder.Label(node.Id)}</text>""");
    }

    /// <summary>The bar is the largest power of ten metres that fits in a third of the map.</summary>
    private void AddScaleBarAndClose()
    {
        var metres = Math.Pow(10, Math.Floor(Math.Log10(MapSize / 3 / _pixelsPerMetre)));
        var pixels = metres * _pixelsPerMetre;
        _svg.AddLine(
            $"""<path d="M{Border} {_heightPixels - 18:0}h{pixels:0.#}" stroke="black" stroke-width="3"/>""",
            $"""<text x="{Border + pixels + 6:0.#}" y="{_heightPixels - 14:0}">{metres:0.##} m</text></svg>"""
        );
    }

    private (double East, double North) Offset(GeoPoint point) => _origin.OffsetOf(PatrolReader.ReadPosition(point));

    private (double X, double Y) Project(GeoPoint point)
    {
        var (east, north) = Offset(point);
        var left = Border + (MapSize - _widthMetres * _pixelsPerMetre) / 2;
        return (left + (east - _west) * _pixelsPerMetre, TopBorder + (_north - north) * _pixelsPerMetre);
    }

    private string Points(IEnumerable<GeoPoint> points) =>
        string.Join(' ', points.Select(Project).Select(at => Invariant($"{at.X:0.#},{at.Y:0.#}")));
}
