using System.CommandLine;
using Replanner.Api;
using Replanner.Formats;
using Replanner.Planning;
using Replanner.Planning.Patrol;
using Replanner.V1;
using Command = System.CommandLine.Command;

namespace Replanner.Cli.Commands;

/// <summary>The files and flags that make a mission. Every command that takes a FILE has them.</summary>
internal sealed class MissionFileFlags
{
    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "A mission file, or files to import (.plan, waypoints, DJI, zones, maps, tables, grids)",
    };

    private readonly Option<string> _id = new("--id") { Description = "The mission's id, in place of the file's" };
    private readonly Option<ulong?> _seed = new("--seed") { Description = "Seeds every random choice", HelpName = "N" };
    private readonly Option<double?> _timeLimit = Flags.Number(
        "--time-limit",
        "SECONDS",
        "The time that one search may take"
    );
    private readonly ImportFlags _import;

    private readonly Option<string> _planner = new("--planner")
    {
        Description =
            $"For a patrol: {string.Join(", ", PatrolPlanners.All.Select(planner => planner.Name))}. "
            + "For the other kinds: auto, or one of their own",
        HelpName = "NAME",
    };

    /// <param name="command">Gets the flags.</param>
    /// <param name="files">How many files it takes, if the mission can come from elsewhere.</param>
    public MissionFileFlags(Command command, ArgumentArity? files = null)
    {
        _files.Arity = files ?? ArgumentArity.OneOrMore;
        if (_files.Arity.MaximumNumberOfValues > 0)
            command.Add(_files);
        Flags.AddTo(command, _planner, _timeLimit, _seed, _id);
        _import = new ImportFlags(command);

        // Any word can be a file's name, so the parser would take a misspelt flag for one.
        _files.Validators.Add(result =>
        {
            var flag = result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal));
            if (flag is not null)
                result.AddError($"There is no option {flag.Value}.");
        });
    }

    public string[] Paths(ParseResult parsed) =>
        _files.Arity.MaximumNumberOfValues > 0 ? parsed.GetValue(_files) ?? [] : [];

    public string? Id(ParseResult parsed) => parsed.GetValue(_id) is { } id ? Fields.Id(id, _id.Name) : null;

    public MissionDefinition Read(ParseResult parsed) => TakeOver(Load(parsed), parsed);

    /// <summary>For a command whose time limit covers reading too: files that would use it up are refused.</summary>
    public (MissionDefinition Definition, FileOrder? Order) ReadInTime(ParseResult parsed)
    {
        var options = _import.Read(parsed) with { TimeLimitSeconds = TimeLimit(parsed) };
        var mission = MissionFiles.Load(Paths(parsed), options);
        return (TakeOver(Adjust(mission, parsed), parsed), mission.Order);
    }

    /// <summary>The mission once for each planner named: several with commas between them, or "all".</summary>
    public MissionDefinition[] ReadForEachPlanner(ParseResult parsed)
    {
        var spec = Load(parsed);
        var names =
            spec.Planner == "all"
                ? Check(new MissionSpec(spec) { Planner = "" }, parsed).Planners
                : spec.Planner.Split(',', StringSplitOptions.TrimEntries);
        return [.. names.Select(name => Check(new MissionSpec(spec) { Planner = name }, parsed))];
    }

    /// <summary>The spec with the flags applied, not yet checked.</summary>
    public MissionSpec Load(ParseResult parsed) =>
        AdjustUnplanned(MissionFiles.Load(Paths(parsed), _import.Read(parsed)), parsed);

    /// <summary>The same for a command that plans it at once, and so can say whether the order has changed.</summary>
    public (MissionSpec Spec, FileOrder? Order) LoadToPlan(ParseResult parsed)
    {
        var mission = MissionFiles.Load(Paths(parsed), _import.Read(parsed));
        return (Adjust(mission, parsed), mission.Order);
    }

    /// <summary>The same for a mission that comes from no file.</summary>
    public MissionSpec Load(ParseResult parsed, Formats.Import.MissionDraft draft, string source) =>
        AdjustUnplanned(MissionFiles.Assemble(draft, source, draft.Options), parsed);

    public ImportOptions Options(ParseResult parsed) => _import.Read(parsed);

    private MissionSpec AdjustUnplanned(LoadedMission mission, ParseResult parsed) =>
        Adjust(
            mission.Order?.Warning is { } warning ? mission with { Notes = [.. mission.Notes, warning] } : mission,
            parsed
        );

    private MissionSpec Adjust(LoadedMission mission, ParseResult parsed)
    {
        var (spec, notes) = mission;
        foreach (var note in notes)
            parsed.Note($"note: {note}");

        spec.Id = Id(parsed) ?? spec.Id;
        spec.Planner = parsed.GetValue(_planner) ?? spec.Planner;
        spec.Seed = parsed.GetValue(_seed) ?? spec.Seed;
        if (TimeLimit(parsed) is { } seconds)
            spec.TimeLimitSeconds = seconds;
        return spec;
    }

    /// <summary>Leaves the spec as it is.</summary>
    public MissionDefinition Check(MissionSpec spec, ParseResult parsed) => TakeOver(spec.Clone(), parsed);

    private double? TimeLimit(ParseResult parsed) =>
        parsed.GetValue(_timeLimit) is { } seconds ? Require.Positive(seconds, _timeLimit.Name) : null;

    private MissionDefinition TakeOver(MissionSpec spec, ParseResult parsed)
    {
        try
        {
            return MissionDefinition.Read(spec);
        }
        catch (InvalidInputException fault)
        {
            // The message names the flag or the file that the field came from.
            var isFromFlag = fault.Field == "planner" && parsed.GetValue(_planner) is not null;
            throw fault.Under(isFromFlag ? "--" : $"{Paths(parsed).FirstOrDefault(spec.Id)}: ");
        }
    }
}
