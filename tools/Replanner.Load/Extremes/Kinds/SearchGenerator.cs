using Replanner.Api;
using Replanner.Planning.Search;
using Replanner.V1;

namespace Replanner.Load.Extremes.Kinds;

/// <summary>Searches of any shape of grid, with horizons up to the longest.</summary>
internal sealed class SearchGenerator : MissionGenerator
{
    public override string Name => "search";

    protected override ExtremeMission Create(Random random)
    {
        var shape = new GridShape(random);
        var search = new Search
        {
            Width = (uint)shape.Width,
            Height = (uint)shape.Height,
            Horizon = (uint)random.Size(1, GridReader.LongestHorizon),
            Alpha = random.Pick(0, 0.9, 1, 1),
            Strict = random.Chance(0.4),
            Ground = shape.Ground,
            Fence = shape.Setting.Fence,
            Vns = random.Chance(0.5) ? null : new VnsTuning { Neighbourhoods = 1_000_000_000, Searches = 1 },
        };
        for (var i = 0; i < shape.Vehicles; i++)
        {
            search.Vehicles.Add(
                new SearchVehicle
                {
                    Id = $"v{i}",
                    Station = shape.Station(),
                    Capacity = shape.Setting.Capacity(),
                    EnergyModel = shape.Setting.EnergyModel(),
                }
            );
        }

        var map = AddMap(search, shape.Cells, random);
        var rule = search.Strict ? "strict" : "not strict";
        return shape.Setting.Complete(
            $"{shape}, horizon {search.Horizon}, {map}, {rule}",
            new MissionSpec { Search = search },
            SearchProblem.PlannerNames
        );
    }

    private static string AddMap(Search search, int cells, Random random)
    {
        if (random.Chance(0.4))
        {
            search.Probabilities.Add(Enumerable.Range(0, cells).Select(_ => random.Next(100) / 100.0));
            return "a listed map";
        }

        var mostSpots = (int)Math.Min(GridReader.MostHotSpots, GridReader.MostHotSpotsTimesCells / cells);
        search.HotSpots = new V1.HotSpots
        {
            Count = (uint)random.Size(1, mostSpots),
            Spread = random.Pick(0.1, 30, 1e6),
        };
        return $"{search.HotSpots.Count} hot spots";
    }
}
