using System.Text;
using System.Xml;
using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import;

/// <summary>
/// An XML document as a flat list of its elements, so that no depth of nesting costs more than another. An element is
/// its index; the root is 0. A document type is refused, so no entity is ever expanded or fetched.
/// </summary>
internal sealed class XmlTree
{
    public const int Root = 0;

    // The parser slows down with the square of an element's attributes, so they are counted before it sees them.
    public const int MostAttributes = 1000;

    // The parser's message may list every open element.
    private const int LongestCause = 200;

    private readonly SourceFile _file;
    private readonly List<Element> _elements = [];
    private readonly List<string> _texts = [];
    private readonly List<(string Name, string Value)> _attributes = [];

    private XmlTree(SourceFile file) => _file = file;

    public SourceFile File => _file;

    /// <summary>Of all elements, which are numbered in the order in which they begin.</summary>
    public int Count => _elements.Count;

    /// <param name="file">The document.</param>
    /// <param name="wanted">The names of the elements whose text is kept, and of the attributes that are.</param>
    public static XmlTree Parse(SourceFile file, IReadOnlySet<string> wanted)
    {
        RequireFewAttributes(file);
        var tree = new XmlTree(file);
        try
        {
            // Given bytes, the parser would go by the declared encoding, which the text no longer has.
            var start = file.Utf8.Span.IndexOf((byte)'<');
            using var text = new StreamReader(SourceFile.Open(file.Utf8[start..]), Encoding.UTF8);
            using var reader = XmlReader.Create(
                text,
                new XmlReaderSettings
                {
                    DtdProcessing = DtdProcessing.Prohibit,
                    XmlResolver = null,
                    IgnoreComments = true,
                    IgnoreProcessingInstructions = true,
                }
            );
            tree.Load(reader, wanted);
        }
        catch (XmlException) when (tree._elements.Count == 0 && file.Utf8.Span.IndexOf("<!DOCTYPE"u8) >= 0)
        {
            throw file.Fault("has a document type, which could define entities; KML and GPX need none");
        }
        catch (XmlException fault)
        {
            var cause = UserText.Cut(fault.Message, LongestCause);
            throw new InvalidInputException(file.At(fault.LineNumber), $"not valid XML: {cause}");
        }
        return tree;
    }

    /// <summary>Without its namespace.</summary>
    public string NameOf(int element) => _elements[element].Name;

    public bool Is(int element, string name) => NameOf(element).Equals(name, StringComparison.OrdinalIgnoreCase);

    public string At(int element) => _file.At(_elements[element].Line);

    /// <summary>
    /// The elements within one that match, in order. What is inside a match is not searched, so that the work on all
    /// matches together is bounded by the document's size.
    /// </summary>
    public IEnumerable<int> Outermost(int within, Func<int, bool> matches)
    {
        var end = _elements[within].End;
        var element = within + 1;
        while (element < end)
        {
            var isMatch = matches(element);
            if (isMatch)
                yield return element;
            element = isMatch ? _elements[element].End : element + 1;
        }
    }

    public IEnumerable<int> Outermost(int within, string name) => Outermost(within, element => Is(element, name));

    /// <summary>Whether an element lies anywhere within another.</summary>
    public bool Holds(int outer, int inner) => inner > outer && inner < _elements[outer].End;

    public IEnumerable<int> Children(int parent) => Outermost(parent, _ => true);

    /// <summary>The first child with a name, or null.</summary>
    public int? Child(int parent, string name)
    {
        var end = _elements[parent].End;
        for (var child = parent + 1; child < end; child = _elements[child].End)
        {
            if (Is(child, name))
                return child;
        }
        return null;
    }

    /// <summary>All the text within the first child with a name, trimmed; null if there is no such child.</summary>
    public string? ChildText(int parent, string name) => Child(parent, name) is { } child ? Text(child) : null;

    /// <summary>All the text within an element, trimmed; empty unless its text was wanted.</summary>
    public string Text(int element)
    {
        var whole = _elements[element];
        if (whole.EndText == whole.FirstText + 1)
            return _texts[whole.FirstText].Trim();
        var text = new StringBuilder();
        for (var i = whole.FirstText; i < whole.EndText; i++)
            text.Append(_texts[i]);
        return text.ToString().Trim();
    }

    public string? Attribute(int element, string name)
    {
        var end = element + 1 < _elements.Count ? _elements[element + 1].FirstAttribute : _attributes.Count;
        for (var i = _elements[element].FirstAttribute; i < end; i++)
        {
            if (_attributes[i].Name == name)
                return _attributes[i].Value;
        }
        return null;
    }

    /// <summary>No '&lt;' can stand in a tag, so only a long way between two of them needs a closer look.</summary>
    private static void RequireFewAttributes(SourceFile file)
    {
        var rest = file.Utf8.Span;
        while (rest.Length > MostAttributes)
        {
            var lastStart = rest[1..MostAttributes].LastIndexOf((byte)'<') + 1;
            if (lastStart > 0)
            {
                rest = rest[lastStart..];
                continue;
            }

            var next = rest[1..].IndexOf((byte)'<') + 1;
            var stretch = next > 0 ? rest[..next] : rest;
            if (stretch is [(byte)'<', not ((byte)'!' or (byte)'?'), ..] && CountAttributes(stretch) > MostAttributes)
                throw file.Fault($"has an element with more than {MostAttributes} attributes");
            rest = rest[stretch.Length..];
        }
    }

    /// <summary>The quoted values in the tag that the text begins with.</summary>
    private static int CountAttributes(ReadOnlySpan<byte> text)
    {
        for (var count = 0; ; count++)
        {
            var opening = text.IndexOfAny("\"'>"u8);
            if (opening < 0 || text[opening] == '>')
                return count;
            var quoted = text[(opening + 1)..];
            var closing = quoted.IndexOf(text[opening]);
            if (closing < 0)
                return count;
            text = quoted[(closing + 1)..];
        }
    }

    private void Load(XmlReader reader, IReadOnlySet<string> wanted)
    {
        // For each open element: whether it, or one that it is in, is wanted.
        var open = new Stack<(int Element, bool KeepsText)>();
        var followsText = false;
        while (reader.Read())
        {
            var type = reader.NodeType;
            var keepsText = open.TryPeek(out var parent) && parent.KeepsText;
            var isText = type is XmlNodeType.Text or XmlNodeType.CDATA;
            if (type == XmlNodeType.Element)
            {
                var element = _elements.Count;
                if (!reader.IsEmptyElement)
                    open.Push((element, keepsText || wanted.Contains(reader.LocalName)));
                AddElement(reader, wanted);
            }
            else if (type == XmlNodeType.EndElement)
            {
                Close(open.Pop().Element);
            }
            else if (keepsText && (isText || followsText))
            {
                // White space is kept only where it may separate two pieces of text.
                _texts.Add(reader.Value);
            }
            followsText = isText;
        }
    }

    /// <summary>As an empty one, until it is closed.</summary>
    private void AddElement(XmlReader reader, IReadOnlySet<string> wanted)
    {
        var line = ((IXmlLineInfo)reader).LineNumber;
        _elements.Add(new Element(reader.LocalName, line, _attributes.Count, _texts.Count));
        Close(_elements.Count - 1);
        while (reader.MoveToNextAttribute())
        {
            if (reader.Prefix.Length == 0 && wanted.Contains(reader.LocalName))
                _attributes.Add((reader.LocalName, reader.Value));
        }
    }

    private void Close(int element) =>
        _elements[element] = _elements[element] with { End = _elements.Count, EndText = _texts.Count };

    /// <summary>What it holds lies before End among the elements, and before EndText among the texts.</summary>
    private readonly record struct Element(string Name, int Line, int FirstAttribute, int FirstText)
    {
        public int End { get; init; }

        public int EndText { get; init; }
    }
}
