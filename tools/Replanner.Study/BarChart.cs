using System.Xml.Linq;
using Replanner.Missions.Simulation;

namespace Replanner.Study;

/// <summary>Panels of grouped bars with confidence intervals, two to a row, as SVG.</summary>
internal static class BarChart
{
    // Sizes in pixels. The head holds the title and the legend, and each panel holds a plot.
    private const int PanelWidth = 460;
    private const int PanelHeight = 240;
    private const int HeadHeight = 72;
    private const int LegendEntryWidth = 140;
    private const int PlotLeft = 44;
    private const int PlotTop = 28;
    private const int PlotWidth = 400;
    private const int PlotHeight = 170;

    /// <summary>The most steps on a plot's vertical axis.</summary>
    private const int MostTicks = 5;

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
        var rows = (panels.Length + 1) / 2;
        var width = 2 * PanelWidth;
        var height = HeadHeight + rows * PanelHeight;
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
            var left = PlotLeft + LegendEntryWidth * i;
            chart.Add(Box(left, 42, 12, 12, Colours[i % Colours.Length]), Label(left + 17, 52, name));
        }

        foreach (var (i, panel) in panels.Index())
        {
            var left = i % 2 * PanelWidth + PlotLeft;
            var top = HeadHeight + i / 2 * PanelHeight + PlotTop;
            var group = Element("g", ("transform", $"translate({left} {top})"));
            group.Add(Draw(panel, series));
            chart.Add(group);
        }
        chart.Save(path);
    }

    private static IEnumerable<XElement> Draw(Panel panel, List<string> series)
    {
        var highest = Math.Max(1e-3, panel.Bars.Max(bar => bar.Value.Mean) * panel.Scale);
        var tick = TickFor(highest);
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
        // A group's bars fill the middle four fifths of its slot.
        var slot = (double)PlotWidth / groups.Count;
        var barWidth = 0.8 * PlotWidth / groups.Count / series.Count;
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

    /// <summary>The smallest step of 1, 2 or 5 times a power of ten with which the axis reaches the value.</summary>
    private static double TickFor(double highest)
    {
        var decade = Math.Pow(10, Math.Floor(Math.Log10(highest / MostTicks)));
        foreach (var multiple in (int[])[1, 2, 5])
        {
            if (highest <= MostTicks * multiple * decade)
                return decade * multiple;
        }
        return decade * 10;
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
