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
    private const string CombinesOnlyWithFences =
        "is a whole mission file, and cannot be combined with others unless they hold only a fence";

    private static readonly JsonFormatter Indented = new(JsonFormatter.Settings.Default.WithIndentation());

    /// <exception cref="InvalidInputException">With the file, the line or field, and the cause.</exception>
    public static LoadedMission Load(IReadOnlyList<string> paths, ImportOptions options) =>
        Load(paths, (index, budget) => SourceFile.ReadBytes(paths[index], budget), options);

    public static LoadedMission Load(
        IReadOnlyList<(string Name, ReadOnlyMemory<byte> Bytes)> files,
        ImportOptions options
    ) => Load([.. files.Select(file => file.Name)], (index, _) => files[index].Bytes, options);

    public static LoadedMission Assemble(MissionDraft draft, string source, ImportOptions options)
    {
        options.Check();
        return new LoadedMission(MissionAssembler.Assemble(draft, source, options), draft.Notes);
    }

    public static string ToJson(IMessage message, bool indented = true) =>
        (indented ? Indented : JsonFormatter.Default).Format(message);

    /// <summary>A file is fetched only when those before it have been found to be within the limits.</summary>
    private static LoadedMission Load(
        IReadOnlyList<string> names,
        Func<int, ReadingBudget, ReadOnlyMemory<byte>> bytesOf,
        ImportOptions options
    )
    {
        options.Check();
        var budget = new ReadingBudget(options.TimeLimitSeconds);
        var draft = new MissionDraft(options);
        var assignment = options.Kinds.SaysAssignment ? new AssignmentFiles(draft.Notes) : null;
        (MissionSpec Spec, string Name)? whole = null;
        foreach (var (index, name) in names.Index())
        {
            var file = SourceFile.Decode(name, bytesOf(index, budget), draft.Notes);
            var read = JsonValue.Recognises(file)
                ? ReadJson(file, budget, draft, assignment)
                : ReadOther(file, budget, draft, assignment, options.Kinds);
            if (read is null)
                continue;
            if (whole is not null)
                throw file.Fault(CombinesOnlyWithFences);
            whole = (read, name);
        }

        if (whole is var (spec, source))
        {
            if (names.Count > 1 && (!draft.IsOnlyFence || assignment is { IsEmpty: false }))
                throw new InvalidInputException(source, CombinesOnlyWithFences);
            return Complete(spec, draft, options);
        }
        if (assignment is null)
            return Assemble(draft, names[0], options);

        if (assignment.IsEmpty)
            throw new InvalidInputException(names[0], "there is no row with a site, a base or a vehicle");
        if (draft.HasPlaces)
            draft.Notes.Add("not carried over: the places in a ground station's file; only its fence is");
        var assembled = new MissionSpec { Id = MissionAssembler.IdOf(names[0]), Assignment = assignment.Assemble() };
        return Complete(assembled, draft, options);
    }

    /// <summary>Adds the zones of the other files, and then the flags.</summary>
    private static LoadedMission Complete(MissionSpec spec, MissionDraft draft, ImportOptions options)
    {
        if (draft.Zones.Count > 0 && spec.ProblemCase != MissionSpec.ProblemOneofCase.None)
            new FlightFields(spec).EnsureFence().Zones.Add(draft.Zones);
        options.ApplyTo(spec, draft.Notes);
        return new LoadedMission(spec, draft.Notes);
    }

    /// <summary>Returns the spec of a file that is a whole mission; adds any other file to the draft.</summary>
    private static MissionSpec? ReadOther(
        SourceFile file,
        ReadingBudget budget,
        MissionDraft draft,
        AssignmentFiles? assignment,
        KindOptions kinds
    )
    {
        if (XmlFile.Recognises(file))
        {
            budget.Admit(file, Syntax.Xml);
            XmlFile.Read(file, draft);
            return null;
        }

        if (WplReader.Recognises(file))
        {
            budget.Admit(file, Syntax.Wpl);
            WplReader.Read(file, draft);
            return null;
        }

        budget.Admit(file, Syntax.Table);
        if (assignment is not null)
        {
            assignment.AddTable(file);
            return null;
        }

        if (kinds.Kind == "recon")
        {
            return new MissionSpec
            {
                Id = MissionAssembler.IdOf(file.Name),
                Recon = ReconMatrix.Read(file, draft.Notes, budget),
            };
        }

        if (kinds.SaysSearch || EsriGridReader.Recognises(file))
            return ReadSearch(file, draft.Notes, kinds);

        if (!CsvReader.TryRead(file, draft) && !LegacyReader.TryRead(file, draft))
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

    /// <summary>As <see cref="ReadOther"/> does.</summary>
    private static MissionSpec? ReadJson(
        SourceFile file,
        ReadingBudget budget,
        MissionDraft draft,
        AssignmentFiles? assignment
    )
    {
        if (MessageJson.IsMission(file))
            return MessageJson.Read<MissionSpec>(file, budget);

        budget.Admit(file, Syntax.Json);
        using var document = JsonValue.Parse(file);
        var root = new JsonValue(document.RootElement, file);
        if (assignment is not null && assignment.TryAddGeoJson(root))
            return null;
        if (QgcPlanReader.Recognises(root))
            QgcPlanReader.Read(root, draft);
        else if (GeoJsonReader.Recognises(root))
            GeoJsonReader.Read(root, draft);
        else
            return MessageJson.Read<MissionSpec>(file);
        return null;
    }
}
