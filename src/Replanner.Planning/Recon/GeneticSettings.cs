namespace Replanner.Planning.Recon;

/// <summary>
/// The genetic algorithm's size and operators. A mutation that is not set follows the paper: the two flips for one
/// vehicle, and reversal for several.
/// </summary>
internal sealed record GeneticSettings(
    int Population = GeneticSettings.UsualPopulation,
    int Generations = GeneticSettings.UsualGenerations,
    bool LocalSearch = true,
    bool Crossover = true,
    bool AddedWalk = true,
    bool? VertexFlip = null,
    bool? SendFlip = null,
    bool? Reversal = null
)
{
    // The paper does not give its population.
    public const int UsualPopulation = 1000;
    public const int UsualGenerations = 150;
}
