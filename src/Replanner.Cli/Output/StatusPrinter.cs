using System.Globalization;
using Replanner.Formats;
using Replanner.V1;

namespace Replanner.Cli.Output;

internal static class StatusPrinter
{
    public static void Print(TextWriter output, IReadOnlyCollection<MissionSummary> missions)
    {
        if (missions.Count == 0)
        {
            output.WriteLine("No missions.");
            return;
        }

        var table = new Table("mission", "planner", ">visited", "created (UTC)", "state");
        foreach (var mission in missions)
        {
            table.Add(
                mission.Id,
                mission.Planner,
                $"{mission.VisitedCount} of {mission.TargetCount}",
                mission.CreateTime?.ToDateTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture) ?? "",
                mission.Fault.Length > 0 ? $"isolated: {mission.Fault}" : Text.Of(mission.Phase, mission.Outcome)
            );
        }
        table.Print(output);
    }

    public static void Print(TextWriter output, Mission mission)
    {
        var status = mission.Status;
        if (status.Fault.Length > 0)
        {
            output.WriteLine($"Mission {Text.Safe(mission.Id)}: isolated: {Text.Safe(status.Fault)}");
            output.WriteLine("Its vehicles get no commands. `mission retry` loads it again from the journal.");
            return;
        }

        output.WriteLine($"Mission {Text.Safe(mission.Id)}: {Text.Of(status.Phase, status.Outcome)}");
        var achieved = Text.Achieved(mission.Spec, status.VisitedNodeIds.Count, status.TargetCount, status.Reward);
        Field(output, "planner", mission.Spec.Planner);
        Field(output, "revision", $"{status.Revision}");
        Field(output, "so far", achieved);
        var withBattery = new FlightFields(mission.Spec).IdsWithBattery();
        foreach (var vehicle in status.Vehicles)
            PrintVehicle(output, vehicle, withBattery.Contains(vehicle.VehicleId));
        foreach (var line in Text.Of(status.LeftOut))
            output.WriteLine(line);
    }

    private static void PrintVehicle(TextWriter output, VehicleStatus vehicle, bool hasBattery)
    {
        var link = vehicle.Connected ? "connected" : "not connected";
        output.WriteLine($"Vehicle {Text.Safe(vehicle.VehicleId)}: {link}{(vehicle.Stale ? ", stale" : "")}");
        if (vehicle.Note.Length > 0)
            Field(output, "says", vehicle.Note);

        // An older daemon sends no phase, and a coverage's vehicle may come from outside the grid.
        if (vehicle.Phase != VehiclePhase.Unspecified)
            Field(output, "phase", Text.Of(vehicle.Phase));
        if (vehicle.NodeId.Length > 0)
            Field(output, "last at", $"{vehicle.NodeId}, after {Text.Count(vehicle.Hops, "hop")}");
        Field(output, "command", Text.Of(vehicle.Command));
        if (hasBattery)
        {
            Field(output, "energy", Text.Energy(vehicle.Energy));
            Field(output, "risk", Risk(vehicle));
        }
        if (vehicle.SharedError is { } error)
        {
            var costs = FormattableString.Invariant($"costs × {error.Factor:0.00} ± {error.Uncertainty:0.00}");
            var wind = FormattableString.Invariant($"wind {error.Wind.SpeedMps:0.0} m/s from {error.Wind.FromDeg:0}°");
            Field(output, "learned", $"{costs}, {wind}");
        }
        if (vehicle.Route.Count > 1)
            Field(output, "route", Text.Route(vehicle.Route));
    }

    private static string Risk(VehicleStatus vehicle)
    {
        if (vehicle.LandingNodeId.Length == 0)
            return "no way leads to a landing site";
        return $"{Text.Chance(vehicle.LossProbability)} chance of loss, landing at {vehicle.LandingNodeId}";
    }

    private static void Field(TextWriter output, string name, string value) =>
        output.WriteLine($"  {name, -9} {Text.Safe(value)}");
}
