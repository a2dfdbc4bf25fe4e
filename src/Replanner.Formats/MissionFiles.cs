using Google.Protobuf;
using Replanner.Formats.Import;
using Replanner.Formats.Json;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats;

/// <summary>A mission, with what its owner should know about how it was read.</summary>
internal sealed record LoadedMission(MissionSpec Spec, IReadOnlyList<string> Notes);

/// <summary>Reads a mission from files of any format that we know, telling the format from the content.</summary>
internal static class MissionFiles
{
    private static readonly JsonFormatter Indented = new(JsonFormatter.Settings.Default.WithIndentation());

    /// <exception cref="InvalidInputException">With the file, the line or field, and the cause.</exception>
    public static LoadedMission Load(IReadOnlyList<string> paths, ImportOptions options) =>
        Load([.. paths.Select(path => (path, SourceFile.ReadBytes(path)))], options);

    public static LoadedMission Load(
        IReadOnlyList<(string Name, ReadOnlyMemory<byte> Bytes)> files,
        ImportOptions options
    )
    {
        options.Check();
        var draft = new MissionDraft();
        var assignment = options.Kinds.SaysAssignment ? new AssignmentFiles(draft.Notes) : null;
        foreach (var (name, bytes) in files)
        {
            var file = SourceFile.Decode(name, bytes.Span, draft.Notes);
            if (assignment is not null && assignment.Add(file))
                continue;
            if (Read(file, draft, options.Kinds) is not { } spec)
                continue;
            if (files.Count > 1)
                throw file.Fault("is a whole mission file, and cannot be combined with others");
            options.ApplyTo(spec);
            return new LoadedMission(spec, draft.Notes);
        }
        if (assignment is null)
            return Assemble(draft, files[0].Name, options);
        var assembled = new MissionSpec
        {
            Id = MissionAssembler.IdOf(files[0].Name),
            Assignment = assignment.Assemble(),
        };
        options.ApplyTo(assembled);
        return new LoadedMission(assembled, draft.Notes);
    }

    public static LoadedMission Assemble(MissionDraft draft, string source, ImportOptions options)
    {
        options.Check();
        return new LoadedMission(MissionAssembler.Assemble(draft, source, options), draft.Notes);
    }

    public static string ToJson(IMessage message, bool indented = true) =>
        (indented ? Indented : JsonFormatter.Default).Format(message);

    /// <summary>Returns the spec of a file that is a whole mission; adds any other file to the draft.</summary>
    private static MissionSpec? Read(SourceFile file, MissionDraft draft, KindOptions kinds)
    {
        if (JsonValue.Recognises(file))
            return ReadJson(file, draft);
        if (kinds.Kind == "recon")
        {
            return new MissionSpec
            {
                Id = MissionAssembler.IdOf(file.Name),
                Recon = ReconMatrix.Read(file, draft.Notes),
            };
        }

        if (kinds.SaysSearch || EsriGridReader.Recognises(file))
            return ReadSearch(file, draft.Notes, kinds);

        if (XmlFile.Recognises(file))
        {
            XmlFile.Read(file, draft);
        }
        else if (WplReader.Recognises(file))
        {
            WplReader.Read(file, draft);
        }
        else if (!CsvReader.TryRead(file, draft) && !LegacyReader.TryRead(file, draft))
        {
            throw file.Fault(
                "is in no format that can be imported; a table needs a header row with latitude and longitude, "
                    + "or --kind if it is only numbers"
            );
        }
        return null;
    }

    private static MissionSpec ReadSearch(SourceFile file, List<string> notes, KindOptions kinds)
    {
        if (kinds.Horizon is null)
            throw new InvalidInputException("--horizon", "is needed to search a map");
        var search = MapReader.Read(file, notes);
        search.Vehicles.Add(new SearchVehicle { Id = "v1", Station = "0,0" });
        return new MissionSpec { Id = MissionAssembler.IdOf(file.Name), Search = search };
    }

    private static MissionSpec? ReadJson(SourceFile file, MissionDraft draft)
    {
        using var document = JsonValue.Parse(file);
        var root = new JsonValue(document.RootElement, file);
        if (QgcPlanReader.Recognises(root))
            QgcPlanReader.Read(root, draft);
        else if (GeoJsonReader.Recognises(root))
            GeoJsonReader.Read(root, draft);
        else
            return MessageJson.Read<MissionSpec>(root);
        return null;
    }
}
