using Google.Protobuf;
using Replanner.Formats.Import;
using Replanner.Formats.Import.Maps;
using Replanner.Formats.Import.Zones;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats;

/// <summary>A mission, with what its owner should know about how it was read.</summary>
internal sealed record LoadedMission(MissionSpec Spec, IReadOnlyList<string> Notes)
{
    /// <summary>Null unless it is an imported patrol whose order may change.</summary>
    public FileOrder? Order { get; init; }
}

/// <summary>Makes one mission of files in any of the <see cref="ImportFormats"/>.</summary>
internal static class MissionFiles
{
    private const int MostNotesInFault = 10;

    private static readonly JsonFormatter Indented = new(JsonFormatter.Settings.Default.WithIndentation());

    /// <exception cref="InvalidInputException">With the file, the line or field, and the cause.</exception>
    public static LoadedMission Load(IReadOnlyList<string> paths, ImportOptions options) =>
        Load(paths, (index, budget) => SourceFile.ReadBytes(paths[index], budget), FromDisk, options);

    /// <summary>The parts of a shapefile are looked for among these, and never on the disk.</summary>
    public static LoadedMission Load(
        IReadOnlyList<(string Name, ReadOnlyMemory<byte> Bytes)> files,
        ImportOptions options
    )
    {
        ReadOnlyMemory<byte>? Beside(string name, string ending)
        {
            var wanted = Path.ChangeExtension(name, ending);
            foreach (var file in files)
            {
                if (file.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                    return file.Bytes;
            }
            return null;
        }
        return Load([.. files.Select(file => file.Name)], (index, _) => files[index].Bytes, Beside, options);
    }

    /// <summary>For a draft that comes from no file, as an autopilot's does.</summary>
    public static LoadedMission Assemble(MissionDraft draft, string source, ImportOptions options)
    {
        options.Check();
        draft.Areas.FinishFile(source, draft);
        ReadZoneFiles(draft, options, new ReadingBudget(options.TimeLimitSeconds));
        return AssemblePatrol(draft, source, options);
    }

    public static string ToJson(IMessage message, bool indented = true) =>
        (indented ? Indented : JsonFormatter.Default).Format(message);

    /// <summary>A file is fetched only when those before it have been found to be within the limits.</summary>
    private static LoadedMission Load(
        IReadOnlyList<string> names,
        Func<int, ReadingBudget, ReadOnlyMemory<byte>> bytesOf,
        Func<string, string, ReadOnlyMemory<byte>?> beside,
        ImportOptions options
    )
    {
        options.Check();
        var budget = new ReadingBudget(options.TimeLimitSeconds);
        var draft = new MissionDraft(options);
        var assignment = options.Kinds.SaysAssignment ? new AssignmentFiles(draft.Notes, draft) : null;
        var importer = new FileImporter(draft, budget) { Kinds = options.Kinds, Assignment = assignment };
        var companions = ShapefileParts.CompanionsIn(names);
        foreach (var (index, name) in names.Index().Where(file => !companions.Contains(file.Item)))
            importer.Read(name, bytesOf(index, budget), ending => beside(name, ending));
        var isOnlyFence = draft.IsOnlyFence;
        ReadZoneFiles(draft, options, budget);

        if (importer.Whole is var (spec, source))
        {
            if (names.Count > 1 && (!isOnlyFence || assignment is { IsEmpty: false }))
                throw new InvalidInputException(source, FileImporter.CombinesOnlyWithFences);
            return Complete(spec, draft, options);
        }
        if (assignment is null)
            return AssemblePatrol(draft, names[0], options);

        if (assignment.IsEmpty)
        {
            var hint = draft.Areas.HasAny ? "; a map with no-fly zones is read only for those, so keep them apart" : "";
            throw new InvalidInputException(names[0], $"there is no row with a site, a base or a vehicle{hint}");
        }
        if (draft.HasPlaces)
            draft.Notes.Add("not carried over: the places in a ground station's file; only its fence is");
        var assembled = new MissionSpec { Id = MissionAssembler.IdOf(names[0]), Assignment = assignment.Assemble() };
        return Complete(assembled, draft, options);
    }

    private static ReadOnlyMemory<byte>? FromDisk(string path, string ending)
    {
        string[] paths = [Path.ChangeExtension(path, ending), Path.ChangeExtension(path, ending.ToUpperInvariant())];
        return Array.Find(paths, File.Exists) is { } found
            ? SourceFile.ReadBytes(found)
            : default(ReadOnlyMemory<byte>?);
    }

    private static void ReadZoneFiles(MissionDraft draft, ImportOptions options, ReadingBudget budget)
    {
        foreach (var path in options.FenceFiles)
            ReadZoneFile(path, new AreaReading(AreaRole.Fence, ImportOptions.FenceFlag), draft, budget);
        foreach (var path in options.NoFlyFiles)
            ReadZoneFile(path, new AreaReading(AreaRole.NoFly, ImportOptions.NoFlyFlag), draft, budget);
    }

    /// <summary>It has a draft of its own, so that nothing but its zones gets into the mission.</summary>
    private static void ReadZoneFile(string path, AreaReading stated, MissionDraft mission, ReadingBudget budget)
    {
        var draft = new MissionDraft(mission.Options) { Areas = mission.Areas, Stated = stated };
        var importer = new FileImporter(draft, budget);
        var countBefore = draft.Areas.Count;
        importer.Read(path, SourceFile.ReadBytes(path, budget), ending => FromDisk(path, ending));
        if (importer.Whole is not null)
            throw new InvalidInputException(stated.Source, $"{path} is a whole mission file, and no map of zones");

        var isFenceMissing =
            stated.Role == AreaRole.Fence
            && !(draft.Areas.Files is [.., var (name, areas)] && name == path && areas.Exists(area => !area.IsNoFly));
        if (draft.Areas.Count == countBefore || isFenceMissing)
        {
            var what = isFenceMissing ? "no area to stay in" : "no area";
            throw new InvalidInputException(stated.Source, $"{path} holds {what}{NotesSoFar(draft)}");
        }

        mission.Notes.AddRange(draft.Notes);
        if (draft.HasPlaces)
            mission.Notes.Add($"{path}: not carried over: its places, as it is given with {stated.Source}");
    }

    private static LoadedMission AssemblePatrol(MissionDraft draft, string source, ImportOptions options)
    {
        if (draft.Waypoints.Count == 0)
            throw NothingToVisit(draft, source);
        var spec = MissionAssembler.Assemble(draft, source, options);
        MissionZones.AddTo(spec, draft);
        var order = new FileOrder(draft.Waypoints.ConvertAll(node => node.Id), IsRoute: draft.Flight.Paths.Count > 0);
        return new LoadedMission(spec, draft.Notes) { Order = spec.Patrol.KeepOrder ? null : order };
    }

    /// <summary>The flags come first, as they say which zones the vehicles can reach.</summary>
    private static LoadedMission Complete(MissionSpec spec, MissionDraft draft, ImportOptions options)
    {
        options.ApplyTo(spec, draft.Notes);
        MissionZones.AddTo(spec, draft);
        return new LoadedMission(spec, draft.Notes);
    }

    private static InvalidInputException NothingToVisit(MissionDraft draft, string source)
    {
        // What was meant as a target may have been taken for a zone.
        if (draft.Areas is { Files: [], Marks: [var mark, ..] })
            MissionZones.Refuse(mark, draft);
        var hint = draft switch
        {
            { Areas.HasAny: true } => ", only a fence; name a file with waypoints too",
            { RallyPoints.Count: > 0 } => ", only rally points; name a file with waypoints too",
            _ => "",
        };
        return new InvalidInputException(source, $"there is no waypoint to visit{hint}{NotesSoFar(draft)}");
    }

    /// <summary>They may say why nothing was found.</summary>
    private static string NotesSoFar(MissionDraft draft) =>
        draft.Notes.Count == 0
            ? ""
            : $". Noted while reading: {Wording.List(draft.Notes.ConvertAll(note => $"[{note}]"), MostNotesInFault)}";
}
