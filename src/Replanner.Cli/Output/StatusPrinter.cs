using System.Globalization;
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
                mission.CreateTime.ToDateTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
                Text.Of(mission.Phase, mission.Outcome)
            );
        }
        table.Print(output);
    }

    public static void Print(TextWriter output, Mission mission)
    {
        var status = mission.Status;
        output.WriteLine($"Mission {Text.Safe(mission.Id)}: {Text.Of(status.Phase, status.Outcome)}");
        Line("planner", mission.Spec.Planner);
        Line("revision", $"{status.Revision}");
        Line("so far", Text.Achieved(mission.Spec, status.VisitedNodeIds.Count, status.TargetCount, status.Reward));
        foreach (var vehicle in status.Vehicles)
        {
            output.WriteLine(
                $"Vehicle {Text.Safe(vehicle.VehicleId)}: {(vehicle.Connected ? "connected" : "not connected")}{(vehicle.Stale ? ", stale" : "")}"
            );
            if (vehicle.Note.Length > 0)
                Line("says", Text.Safe(vehicle.Note));
            Line("last at", $"{Text.Safe(vehicle.NodeId)}, after {Text.Count(vehicle.Hops, "hop")}");
            Line("command", Text.Of(vehicle.Command));
            if (mission.Spec.Patrol is not null)
            {
                Line("energy", Text.Energy(vehicle.Energy));
                Line(
                    "risk",
                    vehicle.LandingNodeId.Length == 0
                        ? "no way leads to a landing site"
                        : $"{Text.Chance(vehicle.LossProbability)} chance of loss, landing at {Text.Safe(vehicle.LandingNodeId)}"
                );
            }
            if (vehicle.SharedError is { } error)
            {
                Line(
                    "learned",
                    FormattableString.Invariant(
                        $"costs × {error.Factor:0.00} ± {error.Uncertainty:0.00}, wind {error.Wind.SpeedMps:0.0} m/s from {error.Wind.FromDeg:0}°"
                    )
                );
            }

            if (vehicle.Route.Count > 1)
                Line("route", Text.Route(vehicle.Route));
        }
        foreach (var line in Text.Of(status.LeftOut))
            output.WriteLine(line);

        void Line(string name, string value) => output.WriteLine($"  {name, -9} {value}");
    }
}
