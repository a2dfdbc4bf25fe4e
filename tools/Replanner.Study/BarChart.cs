using System.Xml.Linq;
using Replanner.Missions.Simulation;

namespace Replanner.Study;

/// <summary>Panels of grouped bars with confidence intervals, two to a row, as SVG.</summary>
internal static class BarChart
{
    private const int PanelWidth = 460,
        PanelHeight = 240,
        HeadHeight = 72,
        PlotLeft = 44,
        PlotTop = 28,
        PlotWidth = 400,
        PlotHeight = 170;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    // Okabe and Ito's colours, which stay apart for colour-blind readers.
    private static readonly string[] Colours =
    [
        "#0072b2",
        "#e69f00",
        "#009e73",
        "#cc79a7",
        "#56b4e9",
        "#d55e00",
        "#777777",
    ];

    public static void Write(string path, string title, Panel[] panels)
    {
        var series = panels[0].Bars.Select(bar => bar.Series).Distinct().ToList();
        var (width, height) = (2 * PanelWidth, HeadHeight + (panels.Length + 1) / 2 * PanelHeight);
        var chart = Element(
            "svg",
            ("width", width),
            ("height", height),
            ("viewBox", $"0 0 {width} {height}"),
            ("font-family", "sans-serif"),
            ("font-size", 12)
        );
        chart.Add(Box(0, 0, width, height, "white"), Label(PlotLeft, 26, title, size: 16));
        foreach (var (i, name) in series.Index())
        {
            chart.Add(
                Box(PlotLeft + 140 * i, 42, 12, 12, Colours[i % Colours.Length]),
                Label(PlotLeft + 140 * i + 17, 52, name)
            );
        }

        foreach (var (i, panel) in panels.Index())
        {
            var group = Element(
                "g",
                (
                    "transform",
                    $"translate({i % 2 * PanelWidth + PlotLeft} {HeadHeight + i / 2 * PanelHeight + PlotTop})"
                )
            );
            group.Add(Draw(panel, series));
            chart.Add(group);
        }
        chart.Save(path);
    }

    private static IEnumerable<XElement> Draw(Panel panel, List<string> series)
    {
        var highest = Math.Max(1e-3, panel.Bars.Max(bar => bar.Value.Mean) * panel.Scale);
        var decade = Math.Pow(10, Math.Floor(Math.Log10(highest / 5)));
        var tick =
            decade
            * (
                highest <= 5 * decade ? 1
                : highest <= 10 * decade ? 2
                : highest <= 25 * decade ? 5
                : 10
            );
        var ticks = (int)Math.Ceiling(highest / tick);
        double Y(double value) => PlotHeight * (1 - value * panel.Scale / (ticks * tick));

        yield return Label(0, -12, panel.Title, size: 13);
        for (var i = 0; i <= ticks; i++)
        {
            yield return Box(0, Y(i * tick / panel.Scale), PlotWidth, 1, "#dddddd");
            yield return Label(
                -6,
                Y(i * tick / panel.Scale) + 4,
                FormattableString.Invariant($"{i * tick:0.####}"),
                "end"
            );
        }

        var groups = panel.Bars.GroupBy(bar => bar.Group).ToList();
        var (slot, barWidth) = ((double)PlotWidth / groups.Count, 0.8 * PlotWidth / groups.Count / series.Count);
        foreach (var (i, group) in groups.Index())
        {
            yield return Label((i + 0.5) * slot, PlotHeight + 17, group.Key, "middle");
            foreach (var (_, name, value) in group)
            {
                var x = (i + 0.1) * slot + series.IndexOf(name) * barWidth;
                yield return Box(
                    x,
                    Y(value.Mean),
                    barWidth - 1,
                    PlotHeight - Y(value.Mean),
                    Colours[series.IndexOf(name) % Colours.Length]
                );
                yield return Box(x + barWidth / 2 - 1, Y(value.High), 1, Y(value.Low) - Y(value.High), "black");
            }
        }
    }

    private static XElement Box(double x, double y, double width, double height, string colour) =>
        Element("rect", ("x", x), ("y", y), ("width", width), ("height", height), ("fill", colour));

    private static XElement Label(double x, double y, string text, string anchor = "start", int size = 12) =>
        new(Element("text", ("x", x), ("y", y), ("text-anchor", anchor), ("font-size", size))) { Value = text };

    private static XElement Element(string name, params (string Name, object Value)[] attributes) =>
        new(
            Svg + name,
            attributes.Select(pair => new XAttribute(
                pair.Name,
                pair.Value is double number ? Math.Round(number, 1) : pair.Value
            ))
        );

    public sealed record Bar(string Group, string Series, Statistic Value);

    public sealed record Panel(string Title, double Scale, Bar[] Bars);
}
