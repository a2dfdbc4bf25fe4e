namespace Replanner.Formats.Import.Maps;

/// <summary>The properties of a file that nothing was made of, to be named once.</summary>
internal sealed class UnusedNames
{
    private const int MostInNote = 40;

    private readonly HashSet<string> _seen = [];
    private readonly List<string> _names = [];

    public void Add(string name)
    {
        if (_seen.Add(name))
            _names.Add(Api.Fields.Shorten(name));
    }

    public void AddNoteTo(MissionDraft draft, string file)
    {
        if (_names.Count > 0)
            draft.Notes.Add($"{file}: properties not carried over: {Wording.List(_names, MostInNote)}");
    }
}
