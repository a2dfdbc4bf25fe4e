using Replanner.Formats;
using Replanner.V1;

namespace Replanner.Load.Extremes;

/// <summary>A generator of whole missions, which can be planned from a file or sent to a daemon.</summary>
internal abstract class MissionGenerator : IExtremeGenerator
{
    public abstract string Name { get; }

    /// <summary>A mission that depends on nothing but the random numbers. It has no id.</summary>
    public ExtremeMission Mission(Random random)
    {
        var mission = Create(random);
        if (!mission.Spec.HasTimeLimitSeconds)
            mission.Spec.TimeLimitSeconds = ExtremeInput.DefaultTimeLimitSeconds;
        return mission;
    }

    public ExtremeInput Generate(Random random)
    {
        var (description, spec) = Mission(random);
        var file = new InputFile("mission.json", MissionFiles.ToJson(spec, indented: false));
        return new ExtremeInput(description, [file]) { TimeLimitSeconds = spec.TimeLimitSeconds };
    }

    /// <summary>The spec may leave out its time limit.</summary>
    protected abstract ExtremeMission Create(Random random);
}

/// <param name="Description">What is extreme about it, in a few words, for the report.</param>
/// <param name="Spec">The mission.</param>
internal sealed record ExtremeMission(string Description, MissionSpec Spec);
