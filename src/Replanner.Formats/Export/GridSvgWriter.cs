using Replanner.Api;
using Replanner.Planning.Coverage;
using Replanner.Planning.Search;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Export;

/// <summary>
/// A search or a coverage as an SVG: the heat map or the sensors, the zones, and a colour for each vehicle.
/// </summary>
internal static class GridSvgWriter
{
    // In pixels.
    private const double MapSize = 800;
    private const double Margin = 20;
    private const double TitleHeight = 50;
    private const double RouteWidth = 3;
    private const double StartRadius = 6;
    private const double ZoneOutlineWidth = 1.5;

    // On a fine grid a route is drawn thinner, so that neighbouring lines stay apart.
    private const double MaxRouteWidthInCells = 0.4;
    private const int HeatMapShades = 24;
    private const double HeatMapMaxOpacity = 0.7;

    public static string AsSvg(MissionDefinition definition, Plan plan)
    {
        var grid = definition.Problem is SearchProblem search
            ? search.Grid
            : ((CoverageProblem)definition.Problem!).Grid;
        var scale = MapSize / Math.Max(grid.Width, grid.Height);
        var svg = new SvgBuilder();
        svg.AddLine(
            $"""<svg xmlns="http://www.w3.org/2000/svg" """,
            $"""viewBox="0 0 {MapSize + 2 * Margin} {grid.Height * scale + (TitleHeight + Margin):0}" """,
            $"""font-family="sans-serif"><rect width="100%" height="100%" fill="white"/>"""
        );
        svg.AddLine(
            $"""<text x="{Margin}" y="30" font-size="16">""",
            $"{SvgBuilder.Label(definition.Spec.Id)}: {plan.Planner}, objective {plan.Objective:0.####}</text>"
        );

        // Inside this element one unit is one cell.
        svg.AddLine(
            $"""<svg x="{Margin}" y="{TitleHeight}" """,
            $"""width="{grid.Width * scale:0.#}" height="{grid.Height * scale:0.#}" """,
            $"""viewBox="0 0 {grid.Width} {grid.Height}"><rect width="100%" height="100%" fill="#f6f6f4"/>"""
        );
        if (definition.Problem is SearchProblem problem)
            AddHeatMap(svg, problem);
        else
            AddSensors(svg, (CoverageProblem)definition.Problem!);

        // Only a grid that is tied to the ground has zones, and turns round them.
        var ground = definition.Spec.Search?.Ground ?? definition.Spec.Coverage?.Ground;
        foreach (var zone in new FlightFields(definition.Spec).Fence?.Zones ?? [])
            AddZone(svg, zone, ground!, scale);
        foreach (var (i, route) in plan.Routes.Index())
        {
            if (route.Steps.Count > 0)
                AddRoute(svg, route, ground, SvgBuilder.Colour(i), scale);
        }
        svg.AddLine($"</svg></svg>");
        return svg.ToString();
    }

    /// <summary>One path for each shade, which keeps the file small.</summary>
    private static void AddHeatMap(SvgBuilder svg, SearchProblem search)
    {
        var grid = search.Grid;
        var map = search.Probabilities;
        var highest = map.Max();
        if (highest <= 0)
            return;

        var shades = Enumerable.Range(0, grid.Count).GroupBy(cell => Math.Round(HeatMapShades * map[cell] / highest));
        foreach (var shade in shades.Where(shade => shade.Key > 0))
        {
            var opacity = HeatMapMaxOpacity * shade.Key / HeatMapShades;
            var squares = string.Concat(shade.Select(cell => $"M{grid.X(cell)} {grid.Y(cell)}h1v1h-1z"));
            svg.AddLine($"""<path fill="#7a2a00" fill-opacity="{opacity:0.##}" d="{squares}"/>""");
        }
    }

    private static void AddSensors(SvgBuilder svg, CoverageProblem coverage)
    {
        foreach (var sensor in coverage.Sensors)
        {
            svg.AddLine(
                $"""<circle cx="{sensor.X}" cy="{sensor.Y}" r="{sensor.Radius}" fill="#d55e00" fill-opacity="0.25"/>"""
            );
        }
    }

    private static void AddZone(SvgBuilder svg, Zone zone, GridGround ground, double scale)
    {
        var paint = zone.Exclusion
            ? """fill="#c00" fill-opacity="0.2" stroke="#c00" """
            : """fill="none" stroke="#555" """;
        var style = Invariant($"{paint}stroke-width=\"{ZoneOutlineWidth / scale:0.###}\"");
        if (zone.Centre is null)
        {
            var corners = string.Join(' ', zone.Polygon.Select(corner => Coordinates(corner, ground, shift: 0)));
            svg.AddLine($"""<polygon points="{corners}" {style}/>""");
            return;
        }

        var (x, y) = InCells(zone.Centre, ground);
        svg.AddLine(
            $"""<ellipse cx="{x:0.###}" cy="{y:0.###}" rx="{zone.RadiusM / ground.CellSizeM:0.###}" """,
            $"""ry="{zone.RadiusM / CellHeightOf(ground):0.###}" {style}/>"""
        );
    }

    private static double CellHeightOf(GridGround ground) =>
        ground.HasCellHeightM ? ground.CellHeightM : ground.CellSizeM;

    /// <summary>How many cells a point lies east and south of the grid's north-west corner.</summary>
    private static (double X, double Y) InCells(GeoPoint point, GridGround ground)
    {
        var (east, north) = PatrolReader.ReadPosition(ground.Origin).OffsetOf(PatrolReader.ReadPosition(point));
        return (east / ground.CellSizeM, -north / CellHeightOf(ground));
    }

    private static string Coordinates(GeoPoint point, GridGround ground, double shift)
    {
        var (x, y) = InCells(point, ground);
        return Invariant($"{x + shift:0.###},{y + shift:0.###}");
    }

    /// <summary>
    /// A cell's id, "x,y", serves as its coordinates. The line is then moved by half a cell to run through the centres,
    /// so turns are moved back by as much.
    /// </summary>
    private static void AddRoute(SvgBuilder svg, Route route, GridGround? ground, string colour, double scale)
    {
        IEnumerable<string> PointsOf(RouteStep step) =>
            step.Via.Select(turn => Coordinates(turn.Geo, ground!, shift: -0.5)).Append(step.NodeId);
        var points = string.Join(' ', route.Steps.SelectMany(PointsOf));
        var width = Math.Min(MaxRouteWidthInCells, RouteWidth / scale);
        svg.AddLine(
            $"""<g transform="translate(0.5 0.5)"><polyline points="{points}" """,
            $"""fill="none" stroke="{colour}" stroke-width="{width:0.###}" stroke-linejoin="round"/>"""
        );
        var start = route.Steps[0].NodeId.Split(',');
        svg.AddLine(
            $"""<circle cx="{start[0]}" cy="{start[1]}" r="{StartRadius / scale:0.###}" """,
            $"""fill="{colour}" stroke="black" stroke-width="{1 / scale:0.###}"/></g>"""
        );
    }
}
