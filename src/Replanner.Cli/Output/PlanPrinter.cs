using Replanner.V1;

namespace Replanner.Cli.Output;

/// <summary>The plan of a patrol.</summary>
internal static class PlanPrinter
{
    public static void Print(TextWriter output, Plan plan, MissionSpec spec)
    {
        var unvisited = spec.Patrol.Nodes.Where(node => node.Reward > 0).Select(node => node.Id).ToHashSet();
        var targets = unvisited.Count;
        foreach (var route in plan.Routes)
        {
            output.WriteLine($"Vehicle {Text.Safe(route.VehicleId)}, planned by {plan.Planner}, at mean costs:");
            output.WriteLine();
            var table = new Table(">hop", "node", ">energy", "");
            foreach (var (hop, step) in route.Steps.Index())
            {
                var notes = Visit(step, unvisited, targets, isFenced: spec.Patrol.Fence?.Zones.Count > 0);
                table.Add(hop == 0 ? "" : $"{hop}", step.NodeId, Text.Energy(step.ExpectedEnergy), notes);
            }
            table.Print(output);
            output.WriteLine();
            output.WriteLine(Totals(route));
            var end = spec.Patrol.Vehicles.First(vehicle => vehicle.Id == route.VehicleId).End;
            if (end.Length > 0 && end != route.Steps[^1].NodeId)
                output.WriteLine($"It cannot reach its end, {Text.Safe(end)}, safely.");
            if (plan.Routes.Count > 1)
                output.WriteLine();
        }

        var visited = $"{targets - unvisited.Count} of {Text.Count(targets, "target")}";
        output.WriteLine($"The plan visits {visited}, reward {Text.Number(plan.Objective)}.");
        foreach (var line in Text.Of(plan.LeftOut))
            output.WriteLine(line);
        if (plan.Forecast is { } forecast)
            Print(output, forecast);
    }

    private static void Print(TextWriter output, Forecast forecast)
    {
        output.WriteLine(
            $"Over {forecast.Days} drains and winds, flights visit {100 * forecast.VisitedShare:0} % of the targets, "
                + $"and {100 * forecast.FinishProbability:0} % of them visit all."
        );
        var batteries = forecast.Batteries == 1 ? "1 battery" : $"{forecast.Batteries} batteries";
        output.WriteLine($"Bring {batteries}, which is enough for nine flights in ten.");
    }

    /// <summary>Takes the step's targets out of the unvisited, and returns the notes for its row.</summary>
    private static string Visit(RouteStep step, HashSet<string> unvisited, int targets, bool isFenced)
    {
        var notes = new List<string>();
        if (step.Via.FirstOrDefault(point => unvisited.Contains(point.NodeId)) is { } legStart)
        {
            unvisited.Remove(legStart.NodeId);
            notes.Add($"along the line from {legStart.NodeId}");
        }
        else if (step.Via.Count > 0 && isFenced)
        {
            notes.Add("round the fence");
        }

        if (unvisited.Remove(step.NodeId))
            notes.Add($"target {targets - unvisited.Count} of {targets}");
        if (step.HasRechargedEnergy)
            notes.Add($"recharge to {Text.Energy(step.RechargedEnergy)}");
        return string.Join(", ", notes);
    }

    private static string Totals(Route route)
    {
        var hops = Text.Count(route.Steps.Count - 1, "hop");
        var recharges = Text.Count(route.Steps.Count(step => step.HasRechargedEnergy), "recharge");
        var duration = route.HasDurationSeconds ? $", about {route.DurationSeconds / 60:0} minutes" : "";
        return $"{hops}, {recharges}, {Text.Energy(route.EnergyFlown)} energy flown{duration}.";
    }
}
