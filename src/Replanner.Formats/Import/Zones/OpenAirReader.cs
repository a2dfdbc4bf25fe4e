using System.Text.RegularExpressions;
using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import.Zones;

/// <summary>
/// OpenAir, the airspace files of glider pilots: one record a line, and each airspace begins with AC.
/// </summary>
internal sealed partial class OpenAirReader(SourceFile file, MissionDraft draft)
{
    private readonly SortedSet<string> _unused = new(StringComparer.Ordinal);
    private OpenAirspace? _airspace;
    private bool _hasLeftOut;

    /// <summary>Comments may fill pages before the first airspace.</summary>
    public static bool Recognises(SourceFile file)
    {
        var lines = file.Beginning().Lines.Where(line => line.Trimmed[0] is not ('*' or '#'));
        var first = lines.Take(SourceFile.MaxTitleLines).ToList();
        return first.Exists(line => ClassRecord().IsMatch(line.Beginning))
            && first.Exists(line => OtherRecord().IsMatch(line.Beginning));
    }

    public static void Read(SourceFile file, MissionDraft draft) => new OpenAirReader(file, draft).Read();

    [GeneratedRegex(@"^AC\s+\w+", RegexOptions.IgnoreCase)]
    private static partial Regex ClassRecord();

    [GeneratedRegex(@"^(A[NHLY]|D[PCAB]|V)\s", RegexOptions.IgnoreCase)]
    private static partial Regex OtherRecord();

    [GeneratedRegex(@"^([A-Z]{1,2})(?:\s+|$)([^*]*)", RegexOptions.IgnoreCase)]
    private static partial Regex Record();

    private void Read()
    {
        var hasBegun = false;
        foreach (var line in file.DataLines.Where(line => line.Trimmed[0] != '*'))
        {
            var text = file.RequireShort(line).Text;
            hasBegun |= ClassRecord().IsMatch(text);
            if (!hasBegun)
                continue;
            var where = file.At(line.Number);
            if (Record().Match(text) is not { Success: true } record)
                throw new InvalidInputException(where, $"{Fields.Quote(text)} is no OpenAir record");
            ReadRecord(where, record.Groups[1].Value.ToUpperInvariant(), record.Groups[2].Value.Trim());
        }
        FinishAirspace();

        if (_hasLeftOut)
            draft.Notes.Add($"{file.Name}: {OpenAirspace.Rule}; with {ImportOptions.NoFlyFlag} every airspace counts");
        if (_unused.Count > 0)
            draft.Notes.Add($"{file.Name}: not carried over: {string.Join(", ", _unused)}");
    }

    private void ReadRecord(string where, string code, string value)
    {
        if (code == "AC")
        {
            FinishAirspace();
            _airspace = new OpenAirspace(where, value);
        }
        else if (code is "TO" or "TC")
        {
            FinishAirspace();
            _unused.Add("terrain");
        }
        else if (_airspace is { } airspace)
        {
            AddTo(airspace, where, code, value);
        }
    }

    private void AddTo(OpenAirspace airspace, string where, string code, string value)
    {
        switch (code)
        {
            case "AN":
                airspace.Name = value;
                break;
            case "AY":
                airspace.Type = value;
                break;
            case "AL":
                airspace.Floor = value;
                break;
            case "AH":
                airspace.Ceiling = value;
                break;
            case "AA":
                _unused.Add("times of activity");
                break;
            case "SP" or "SB" or "TX" or ['A', _]:
                _unused.Add("labels, colours and radio details");
                break;
            default:
                airspace.Outline.Add(where, code, value);
                draft.Areas.RequireRoom(where, airspace.Outline.CornerCount);
                break;
        }
    }

    private void FinishAirspace()
    {
        if (_airspace is not { } airspace)
            return;
        _airspace = null;

        // Files set the colours of a class in an airspace that has no outline and no name.
        var parts = airspace.Outline.Finish(airspace.Where);
        if (parts.Count == 0 && airspace.Name.Length == 0)
            return;
        var reading = airspace.ReadWith(draft.Stated);
        _hasLeftOut |= reading.Role == AreaRole.Unrestricted;
        if (parts.Count == 0 && reading.Role != AreaRole.Unrestricted)
            throw new InvalidInputException(airspace.Where, $"{Fields.Quote(airspace.Name)} has no outline");

        var limits = VerticalLimits.Of(airspace.Floor, airspace.Ceiling);
        parts = parts.ConvertAll(part => part with { Limits = limits });
        draft.Areas.Add(new Area(airspace.Where, Label.IdOf(airspace.Name), reading, parts));
    }
}
