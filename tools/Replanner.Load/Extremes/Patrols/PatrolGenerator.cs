using Replanner.Planning.Patrol;
using Replanner.V1;
using Safety = Replanner.V1.Safety;
using Tuning = Replanner.V1.Tuning;

namespace Replanner.Load.Extremes.Patrols;

/// <summary>What patrols along edges and in free flight share: who flies, and which nodes are what.</summary>
internal abstract class PatrolGenerator : MissionGenerator
{
    protected const double Capacity = 1000;

    private const int MostVehicles = 100;
    private const int MostAnts = 10_000;
    private const int MostGenerations = 1_000_000;

    /// <summary>The nodes and what joins them, and a few words on that.</summary>
    protected abstract (Patrol Patrol, string Description) Layout(Random random);

    /// <summary>Null along edges.</summary>
    protected virtual EnergyModel? ModelOf(Random random) => null;

    protected override ExtremeMission Create(Random random)
    {
        var (patrol, layout) = Layout(random);
        var onLegs = patrol.Legs.SelectMany(leg => leg.NodeIds).ToHashSet();
        Node[] plain = [.. patrol.Nodes.Where(node => !onLegs.Contains(node.Id))];
        var targetShare = random.Pick(1, 1, 0.5, 0.01);
        foreach (var node in plain.Skip(1).Where(_ => random.Chance(targetShare)))
            node.Reward = random.Pick(1, 1, 100);

        var depots = random.Chance(0.2) ? 0 : random.Size(1, random.Pick(10, plain.Length));
        var gain = Capacity * random.Pick(1, 1, 0.3, 0.01);
        foreach (var node in plain.Take(depots))
            node.Recharge = Around(gain, random.Pick(0, 0.3));

        AddVehicles(random, patrol, plain);
        patrol.Safety = new Safety { MaxLossProbability = random.Pick(0.001, 0.001, 0, 1) };
        patrol.Tuning = new Tuning
        {
            Ants = (uint)random.Size(1, MostAnts),
            Generations = (uint)random.Size(1, MostGenerations),
        };
        patrol.KeepOrder = random.Chance(0.15);

        var planner = random.Chance(0.5) ? PatrolPlanners.All[0] : random.Pick(PatrolPlanners.All);
        var spec = new MissionSpec
        {
            Planner = planner.Name,
            Patrol = patrol,
            TimeLimitSeconds = random.Pick(1, 1, 1, 3),
        };
        var order = patrol.KeepOrder ? ", in order" : "";
        return new ExtremeMission(
            $"{planner.Name}: {layout}, {depots} depots, {patrol.Vehicles.Count} vehicles{order}",
            spec
        );
    }

    protected static Distribution Around(double mean, double share) =>
        new()
        {
            Min = mean * (1 - share),
            Mean = mean,
            Max = mean * (1 + share),
        };

    private void AddVehicles(Random random, Patrol patrol, Node[] starts)
    {
        var count = random.Chance(0.5) ? 1 : random.Size(2, MostVehicles);
        var areAlike = random.Chance(0.5);
        var model = ModelOf(random);
        for (var i = 0; i < count; i++)
        {
            var isLikeFirst = areAlike || i == 0;
            patrol.Vehicles.Add(
                new V1.PatrolVehicle
                {
                    Id = $"v{i}",
                    Start = isLikeFirst ? starts[0].Id : random.Pick(starts).Id,
                    Capacity = isLikeFirst ? Capacity : Capacity * (0.5 + random.NextDouble()),
                    EnergyModel = isLikeFirst ? model : ModelOf(random),
                }
            );
        }
    }
}
