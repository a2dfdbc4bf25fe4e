using System.Net;
using System.Text;
using Replanner.Api;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Export;

/// <summary>The plan as an SVG map, north up, with a colour for each sortie, or in a fleet for each vehicle.</summary>
internal static class PictureWriter
{
    private const double Size = 800,
        Border = 50;

    public static readonly string[] Colours = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#8c564b"];

    public static string AsSvg(MissionSpec spec, Plan plan, List<Sortie> sorties)
    {
        var (patrol, origin) = (spec.Patrol, PatrolReader.ReadPosition(spec.Patrol.Nodes[0].Geo));
        var zones = patrol.Fence?.Zones ?? [];
        (double East, double North) Offset(GeoPoint point) => origin.OffsetOf(PatrolReader.ReadPosition(point));
        var all = patrol
            .Nodes.Select(node => node.Geo)
            .Concat(sorties.SelectMany(sortie => sortie.Track))
            .Concat(zones.SelectMany(zone => zone.Polygon))
            .Select(Offset)
            .ToList();
        var (west, north) = (all.Min(point => point.East), all.Max(point => point.North));
        var (wide, tall) = (all.Max(point => point.East) - west, north - all.Min(point => point.North));
        var scale = Size / Math.Max(1, Math.Max(wide, tall));
        var (width, height, bar) = (
            Size + 2 * Border,
            tall * scale + 2.5 * Border,
            Math.Pow(10, Math.Floor(Math.Log10(Size / 3 / scale)))
        );
        (double X, double Y) At(GeoPoint point) =>
            (
                Border + (Size - wide * scale) / 2 + (Offset(point).East - west) * scale,
                1.4 * Border + (north - Offset(point).North) * scale
            );
        string Points(IEnumerable<GeoPoint> points) =>
            string.Join(' ', points.Select(At).Select(at => Invariant($"{at.X:0.#},{at.Y:0.#}")));

        var svg = new StringBuilder();
        void Add(FormattableString element) => svg.Append(Invariant(element)).Append('\n');
        Add(
            $"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:0} {height:0}" font-family="sans-serif" font-size="13"><rect width="100%" height="100%" fill="white"/>"""
        );
        foreach (var zone in zones)
        {
            var style = zone.Exclusion
                ? """fill="#d55e00" fill-opacity="0.2" stroke="#d55e00" """
                : """fill="none" stroke="#555" stroke-dasharray="6 4" """;
            if (zone.Centre is { } centre)
            {
                Add(
                    $"""<circle cx="{At(centre).X:0.#}" cy="{At(centre).Y:0.#}" r="{zone.RadiusM * scale:0.#}" {style}/>"""
                );
            }
            else
                Add($"""<polygon points="{Points(zone.Polygon)}" {style}/>""");
        }
        var vehicles = plan.Routes.Select(route => route.VehicleId).ToList();
        foreach (var (i, sortie) in sorties.Index())
        {
            Add(
                $"""<polyline points="{Points(sortie.Track)}" fill="none" stroke="{Colours[(plan.Routes.Count > 1 ? vehicles.IndexOf(sortie.VehicleId) : i) % Colours.Length]}" stroke-width="2" stroke-linejoin="round"/>"""
            );
        }

        var leftOut = plan.LeftOut.Select(target => target.NodeId).ToHashSet();
        foreach (var node in patrol.Nodes)
        {
            var ((x, y), isSite) = (At(node.Geo), MapWriter.RoleOf(node, patrol) != "target");
            if (isSite)
            {
                Add(
                    $"""<rect x="{x - 5:0.#}" y="{y - 5:0.#}" width="10" height="10" fill="{(node.Recharge is null ? "white" : "black")}" stroke="black"/>"""
                );
            }
            else
            {
                Add(
                    $"""<circle cx="{x:0.#}" cy="{y:0.#}" r="{(leftOut.Contains(node.Id) ? 4 : 2.5)}" fill="{(leftOut.Contains(node.Id) ? "red" : "#333")}"/>"""
                );
            }

            if (isSite || patrol.Nodes.Count <= 30)
                Add($"""<text x="{x + 8:0.#}" y="{y - 6:0.#}">{WebUtility.HtmlEncode(node.Id)}</text>""");
        }
        Add(
            $"""<text x="{Border}" y="28" font-size="16">{WebUtility.HtmlEncode(spec.Id)}: sorties {sorties.Count}, targets left out (red) {leftOut.Count}</text>"""
        );
        Add(
            $"""<path d="M{Border} {height - 18:0}h{bar * scale:0.#}" stroke="black" stroke-width="3"/><text x="{Border + bar * scale + 6:0.#}" y="{height - 14:0}">{bar:0.##} m</text></svg>"""
        );
        return svg.ToString();
    }
}
