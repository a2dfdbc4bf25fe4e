using System.Net;
using System.Text;
using Replanner.Api;
using Replanner.Planning.Coverage;
using Replanner.Planning.Search;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Export;

/// <summary>A search or a coverage as an SVG: the heat map or the sensors, and a colour for each vehicle.</summary>
internal static class GridPicture
{
    private const int Shades = 24;

    public static string AsSvg(MissionDefinition definition, Plan plan)
    {
        var grid = definition.Problem is SearchProblem search
            ? search.Grid
            : ((CoverageProblem)definition.Problem!).Grid;
        var (scale, svg) = (800.0 / Math.Max(grid.Width, grid.Height), new StringBuilder());
        void Add(FormattableString element) => svg.Append(Invariant(element)).Append('\n');
        Add(
            $"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 840 {grid.Height * scale + 70:0}" font-family="sans-serif"><rect width="100%" height="100%" fill="white"/>"""
        );
        Add(
            $"""<text x="20" y="30" font-size="16">{WebUtility.HtmlEncode(definition.Spec.Id)}: {plan.Planner}, objective {plan.Objective:0.####}</text>"""
        );
        Add(
            $"""<svg x="20" y="50" width="{grid.Width * scale:0.#}" height="{grid.Height * scale:0.#}" viewBox="0 0 {grid.Width} {grid.Height}"><rect width="100%" height="100%" fill="#f6f6f4"/>"""
        );
        if (definition.Problem is SearchProblem { Probabilities: var map } && map.Max() is > 0 and var most)
        {
            foreach (
                var shade in Enumerable
                    .Range(0, grid.Count)
                    .GroupBy(cell => Math.Round(Shades * map[cell] / most))
                    .Where(shade => shade.Key > 0)
            )
            {
                Add(
                    $"""<path fill="#7a2a00" fill-opacity="{0.7 * shade.Key / Shades:0.##}" d="{string.Concat(shade.Select(cell => $"M{grid.X(cell)} {grid.Y(cell)}h1v1h-1z"))}"/>"""
                );
            }
        }
        foreach (var sensor in (definition.Problem as CoverageProblem)?.Sensors ?? [])
        {
            Add(
                $"""<circle cx="{sensor.X}" cy="{sensor.Y}" r="{sensor.Radius}" fill="#d55e00" fill-opacity="0.25"/>"""
            );
        }

        foreach (var (i, route) in plan.Routes.Index().Where(route => route.Item.Steps.Count > 0))
        {
            var (colour, start) = (
                PictureWriter.Colours[i % PictureWriter.Colours.Length],
                route.Steps[0].NodeId.Split(',')
            );
            Add(
                $"""<g transform="translate(0.5 0.5)"><polyline points="{string.Join(' ', route.Steps.Select(step => step.NodeId))}" fill="none" stroke="{colour}" stroke-width="{Math.Min(0.4, 3 / scale):0.###}" stroke-linejoin="round"/>"""
            );
            Add(
                $"""<circle cx="{start[0]}" cy="{start[1]}" r="{6 / scale:0.###}" fill="{colour}" stroke="black" stroke-width="{1 / scale:0.###}"/></g>"""
            );
        }
        return svg.Append("</svg></svg>\n").ToString();
    }
}
