using Replanner.Planning;

namespace Replanner.Formats.Import.Dji;

/// <summary>
/// An element of one of DJI's files. It remembers which were asked for, so that the rest can be named.
/// </summary>
internal sealed class DjiElement
{
    private readonly XmlTree _xml;
    private readonly int _index;
    private readonly HashSet<int> _asked;

    private DjiElement(XmlTree xml, int index, HashSet<int> asked)
    {
        _xml = xml;
        _index = index;
        _asked = asked;
        asked.Add(index);
    }

    /// <summary>Tells it from the others of its file.</summary>
    public int Id => _index;

    public SourceFile File => _xml.File;

    public string Where => _xml.At(_index);

    public string Text => _xml.Text(_index);

    /// <summary>The first child with a name, or null.</summary>
    public DjiElement? this[string name] => _xml.Child(_index, name) is { } child ? Wrap(child) : null;

    public static DjiElement RootOf(XmlTree xml) => new(xml, XmlTree.Root, []);

    /// <summary>At any depth.</summary>
    public IEnumerable<DjiElement> All(string name) => _xml.Outermost(_index, name).Select(Wrap);

    public string? TextOf(string name) => this[name]?.Text;

    public double? Number(string name) =>
        this[name] is { } child ? Numbers.Optional(child.Text, $"{child.Where}: {name}") : null;

    public double RequiredNumber(string name) =>
        Number(name) ?? throw new InvalidInputException(Where, $"<{_xml.NameOf(_index)}> has no {name}");

    public bool? Flag(string name) => TextOf(name) is { Length: > 0 } text ? text is "1" or "true" : null;

    public double? Attribute(string name) => Numbers.Optional(_xml.Attribute(_index, name), $"{Where}: {name}");

    /// <summary>Two or three numbers with commas between them.</summary>
    public double[] Coordinates()
    {
        var parts = Text.Split(',', 4);
        if (parts.Length is not (2 or 3))
            throw new InvalidInputException(Where, $"{Api.Fields.Quote(Text)} is not one position");
        return Array.ConvertAll(parts, part => Numbers.Parse(part, Where));
    }

    /// <summary>For what a note of its own names.</summary>
    public void PassOver() => _asked.UnionWith(_xml.Children(_index));

    /// <summary>The names of the elements that nobody asked for, within those that somebody did.</summary>
    public IEnumerable<string> UnaskedNames() =>
        _xml.Outermost(_index, element => !_asked.Contains(element) && !IsContainer(element)).Select(_xml.NameOf);

    private bool IsContainer(int element) => _xml.NameOf(element) is "Document" or "Folder";

    private DjiElement Wrap(int element) => new(_xml, element, _asked);
}
