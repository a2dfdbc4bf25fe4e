namespace Replanner.Api.Demand;

/// <summary>What one part of a mission takes.</summary>
/// <param name="Field">The path of the field that drives it most, below the problem's own name.</param>
/// <param name="Driver">What drives it, in the operator's words: "3000 sites and 20 bases".</param>
/// <param name="Bytes">Its share of the peak memory.</param>
/// <param name="Work">
/// The set-up that no time limit can cut short, in the units of <see cref="Planning.Effort"/>: about a microsecond.
/// </param>
internal readonly record struct Need(string Field, string Driver, double Bytes, double Work = 0)
{
    /// <summary>Whether it is only the most that a search may grow to while it runs, which it seldom does.</summary>
    public bool IsCeiling { get; private init; }

    public static Need Ceiling(string field, string driver, double bytes) =>
        new(field, driver, bytes) { IsCeiling = true };
}
