using Replanner.V1;

namespace Replanner.Cli.Output;

internal static class PlanPrinter
{
    public static void Print(TextWriter output, Plan plan, MissionSpec spec)
    {
        var waiting = spec.Patrol.Nodes.Where(node => node.Reward > 0).Select(node => node.Id).ToHashSet();
        var targets = waiting.Count;
        foreach (var route in plan.Routes)
        {
            output.WriteLine($"Vehicle {Text.Safe(route.VehicleId)}, planned by {plan.Planner}, at mean costs:");
            output.WriteLine();
            var table = new Table(">hop", "node", ">energy", "");
            foreach (var (hop, step) in route.Steps.Index())
            {
                var entry = step.Via.FirstOrDefault(point => waiting.Remove(point.NodeId));
                string?[] notes =
                [
                    entry is not null ? $"along the line from {entry.NodeId}"
                    : step.Via.Count > 0 ? "round the fence"
                    : null,
                    waiting.Remove(step.NodeId) ? $"target {targets - waiting.Count} of {targets}" : null,
                    step.HasRechargedEnergy ? $"recharge to {Text.Energy(step.RechargedEnergy)}" : null,
                ];
                table.Add(
                    hop == 0 ? "" : $"{hop}",
                    step.NodeId,
                    Text.Energy(step.ExpectedEnergy),
                    string.Join(", ", notes.OfType<string>())
                );
            }
            table.Print(output);
            output.WriteLine();
            output.WriteLine(
                $"{Text.Count(route.Steps.Count - 1, "hop")}, {Text.Count(route.Steps.Count(step => step.HasRechargedEnergy), "recharge")}, "
                    + $"{Text.Energy(route.EnergyFlown)} energy flown{(route.HasDurationSeconds ? $", about {route.DurationSeconds / 60:0} minutes" : "")}."
            );
            if (plan.Routes.Count > 1)
                output.WriteLine();
        }

        output.WriteLine(
            $"The plan visits {targets - waiting.Count} of {Text.Count(targets, "target")}, reward {Text.Number(plan.Objective)}."
        );
        foreach (var line in Text.Of(plan.LeftOut))
            output.WriteLine(line);
    }
}
