namespace Replanner.Api.Demand;

/// <summary>What one part of a mission takes.</summary>
/// <param name="Field">The path of the field that drives it most, below the problem's own name.</param>
/// <param name="Driver">What drives it, in the operator's words: "3000 sites and 20 bases".</param>
/// <param name="Bytes">Its share of the peak memory.</param>
/// <param name="Work">
/// The set-up that no time limit can cut short, in the units of <see cref="Planning.Effort"/>: about a microsecond.
/// </param>
internal readonly record struct Need(string Field, string Driver, double Bytes, double Work = 0);
