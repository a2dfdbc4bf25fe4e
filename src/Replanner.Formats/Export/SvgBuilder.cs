using System.Net;
using System.Text;
using Replanner.Api;

namespace Replanner.Formats.Export;

/// <summary>Collects SVG markup line by line, with numbers written the same way in every locale.</summary>
internal sealed class SvgBuilder
{
    private static readonly string[] Palette = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#8c564b"];

    private readonly StringBuilder _text = new();

    /// <summary>The colour of the route with that index.</summary>
    public static string Colour(int index) => Palette[index % Palette.Length];

    /// <summary>A user's text as markup.</summary>
    public static string Label(string text) => WebUtility.HtmlEncode(UserText.Visible(text));

    /// <summary>Adds the parts as one line, with nothing between them.</summary>
    public void AddLine(params FormattableString[] parts)
    {
        foreach (var part in parts)
            _text.Append(FormattableString.Invariant(part));
        _text.Append('\n');
    }

    public override string ToString() => _text.ToString();
}
