using Replanner.V1;

namespace Replanner.Load;

internal static class Grid
{
    /// <summary>Fewer than any of its flights has.</summary>
    public const int FewestHops = 200;

    private const int Side = 10;
    private const int Cells = Side * Side;
    private static readonly int[] Depots = [52, 68];

    /// <summary>
    /// The study's grid at autonomy 18 with every node a target, under max-budget and the guard: about 550 hops.
    /// </summary>
    public static MissionSpec Mission(string id, int seed)
    {
        static string Name(int cell) => $"{cell % Side},{cell / Side}";
        var cost = new Distribution
        {
            Min = 500.0 / 18,
            Mean = 1000.0 / 18,
            Max = 1500.0 / 18,
        };
        var gain = new Distribution
        {
            Min = 500,
            Mean = 750,
            Max = 1000,
        };
        return new MissionSpec
        {
            Id = id,
            Seed = (ulong)seed,
            Planner = "max-budget",
            Patrol = new Patrol
            {
                Nodes =
                {
                    Enumerable
                        .Range(0, Cells)
                        .Select(cell => new Node
                        {
                            Id = Name(cell),
                            Reward = 1,
                            Recharge = Depots.Contains(cell) ? gain : null,
                        }),
                },
                Edges =
                {
                    from cell in Enumerable.Range(0, Cells)
                    from next in new[] { cell + 1, cell + Side }
                    where next < Cells && (next % Side > 0 || next == cell + Side)
                    select new Edge
                    {
                        From = Name(cell),
                        To = Name(next),
                        BothWays = true,
                        Cost = cost,
                    },
                },
                Vehicles =
                {
                    new PatrolVehicle
                    {
                        Id = "v1",
                        Start = "0,0",
                        Capacity = 1000,
                    },
                },
            },
        };
    }
}
