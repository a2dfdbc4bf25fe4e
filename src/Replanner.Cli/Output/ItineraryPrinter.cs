using Replanner.Api;
using Replanner.V1;

namespace Replanner.Cli.Output;

/// <summary>The plan of a mission other than a patrol.</summary>
internal static class ItineraryPrinter
{
    private const int StepsOnLine = 12;

    public static void Print(TextWriter output, Plan plan, MissionDefinition definition)
    {
        var spec = definition.Spec;
        foreach (var route in plan.Routes)
        {
            if (route.Steps is [_, { Orbit: not null }, ..])
                PrintTimetable(output, route);
            else
                PrintSteps(output, route, spec);
        }
        PrintSummary(output, plan, spec);
        foreach (var note in BatteryNotes.Of(plan, definition))
            output.WriteLine(note.Line);
    }

    private static void PrintSteps(TextWriter output, Route route, MissionSpec spec)
    {
        // Waiting at the end says nothing.
        var steps = route.Steps.ToList();
        while (steps.Count > 1 && steps[^2].Equals(steps[^1]))
            steps.RemoveAt(steps.Count - 1);

        var id = Text.Safe(route.VehicleId);
        var length = Text.Count(Math.Max(0, steps.Count - 1), "step");
        output.WriteLine(spec.Assignment is null ? $"Vehicle {id}, {length}:" : $"Option {id}:");
        foreach (var line in steps.Chunk(StepsOnLine))
            output.WriteLine($"  {Text.Safe(string.Join(" > ", line.Select(Describe)))}");
    }

    private static string Describe(RouteStep step) =>
        step.Via.Count > 0 ? $"(round the fence) {Text.Of(step)}" : Text.Of(step);

    private static void PrintSummary(TextWriter output, Plan plan, MissionSpec spec)
    {
        var standing = plan.Quality switch
        {
            PlanQuality.Optimal => ", proven optimal",
            PlanQuality.OutOfTime => ", cut short before the search reached its goal",
            _ when plan.HasBound => $"; no plan is better than {Text.Figure(plan.Bound)}",
            _ => "",
        };

        // A timetable has left a blank line already.
        if (spec.Assignment is not { Options.Count: 0 })
            output.WriteLine();
        output.WriteLine(
            $"The {spec.KindName()} planned by {plan.Planner} has objective {Text.Figure(plan.Objective)}{standing}."
        );
        if (plan.Figures.Count > 0)
        {
            var figures = plan.Figures.Select(figure => $"{figure.Key} {Text.Figure(figure.Value)}");
            output.WriteLine($"Its parts: {string.Join(", ", figures)}.");
        }

        foreach (var line in Text.Of(plan.LeftOut))
            output.WriteLine(line);
    }

    private static void PrintTimetable(TextWriter output, Route route)
    {
        var table = new Table($"vehicle {Text.Safe(route.VehicleId)}", ">arrive", ">leave", "watches");
        table.Add(route.Steps[0].NodeId, "", Text.Time(route.Steps[1].Orbit.DepartSeconds), "");
        foreach (var step in route.Steps.Skip(1))
        {
            var orbit = step.Orbit;
            table.Add(
                Describe(step),
                Text.Time(orbit.ArriveSeconds),
                orbit.Watches.Count == 0 ? "" : Text.Time(orbit.LeaveSeconds),
                string.Join(", ", orbit.Watches.Select(watch => watch.SiteId))
            );
        }

        table.Print(output);
        output.WriteLine();
    }
}
