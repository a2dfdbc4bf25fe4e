namespace Replanner.Load.Extremes;

/// <summary>Makes inputs of one sort that are legal, but as large or as awkward as they can be.</summary>
internal interface IExtremeGenerator
{
    /// <summary>What the report calls it, and what --only selects it by.</summary>
    string Name { get; }

    /// <summary>One input, which depends on nothing but the random numbers.</summary>
    ExtremeInput Generate(Random random);
}
