using Replanner.Api;
using Replanner.V1;

namespace Replanner.Cli.Output;

/// <summary>How routes fit their batteries, for the kinds of mission whose plans have no recharge steps.</summary>
internal static class BatteryNotes
{
    /// <summary>A line for each vehicle that has a battery and flies.</summary>
    public static IEnumerable<(string Line, bool IsTooLong)> Of(Plan plan, MissionDefinition definition)
    {
        foreach (var route in plan.Routes.Where(route => route.EnergyFlown > 0))
        {
            if (PlannedFlight.Of(definition, route) is not { } flight)
                continue;

            var usable = Math.Max(0, flight.UsableEnergy);
            var needs = $"The route of {Text.Safe(route.VehicleId)} needs about {Text.Energy(route.EnergyFlown)} Wh";
            var has = $"the {Text.Energy(usable)} Wh that its battery has to use";
            var then = definition.Problem!.ResumesRoutes ? "then go on" : "the rest is planned anew";
            var remedy = $"Flown under the daemon, it will return to recharge, and {then}.";
            if (route.EnergyFlown > usable)
                yield return ($"{needs}, more than {has}. {remedy}", true);
            else
                yield return ($"{needs} of {has}.", false);
        }
    }
}
