using System.Text;

namespace Replanner.Load.Extremes;

/// <summary>What one run of `replanner plan` is given.</summary>
/// <param name="Description">What is extreme about it, in a few words, for the report.</param>
/// <param name="Files">The files, in the order of the command line.</param>
/// <param name="Flags">Any flags but --time-limit, which the harness adds.</param>
internal sealed record ExtremeInput(string Description, InputFile[] Files, params string[] Flags)
{
    public const double DefaultTimeLimitSeconds = 1;

    public double TimeLimitSeconds { get; init; } = DefaultTimeLimitSeconds;
}

internal sealed record InputFile(string Name, byte[] Bytes)
{
    public InputFile(string name, string text)
        : this(name, Encoding.UTF8.GetBytes(text)) { }
}
