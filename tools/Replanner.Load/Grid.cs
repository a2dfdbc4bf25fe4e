using Replanner.V1;

namespace Replanner.Load;

internal static class Grid
{
    /// <summary>The study's grid at autonomy 18 with every node a target, under max-budget and the guard: about 550 hops.</summary>
    public static MissionSpec Mission(string id, int seed)
    {
        static string Name(int cell) => $"{cell % 10},{cell / 10}";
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
                        .Range(0, 100)
                        .Select(cell => new Node
                        {
                            Id = Name(cell),
                            Reward = 1,
                            Recharge = cell is 52 or 68 ? gain : null,
                        }),
                },
                Edges =
                {
                    from cell in Enumerable.Range(0, 100)
                    from next in new[] { cell + 1, cell + 10 }
                    where next < 100 && (next % 10 > 0 || next == cell + 10)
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
