using System.Globalization;
using System.Text.RegularExpressions;
using Replanner.Api;
using Replanner.Cli.Output;
using Replanner.Missions.Guard;
using Replanner.Planning;
using Replanner.Planning.Patrol.FreeFlight;
using Replanner.Vehicles.Mavlink;

namespace Replanner.Benchmarks.Battery;

/// <summary>Fits the model to every other flight of an aircraft with one payload, and tries it on the rest.</summary>
internal static partial class RealFlights
{
    private const int FewestFlights = 10;
    private const double TailOfInterval = 0.005;

    /// <param name="file">A table of hops with the columns flight, seconds, flown_m, dz_m and wh.</param>
    public static void Run(string file)
    {
        var table = new Table(
            "aircraft, payload",
            ">fitted on",
            ">tried on",
            ">shared uncertainty",
            ">mean error %",
            ">within the 99 % interval"
        );
        var all = new List<Trial>();
        foreach (
            var aircraft in Read(file)
                .GroupBy(flight => AircraftAndPayload().Match(flight.Name).Value)
                .OrderBy(group => group.Key)
        )
        {
            if (aircraft.Count() < FewestFlights)
                continue;
            var halves = aircraft.Index().ToLookup(flight => flight.Index % 2, flight => flight.Item);
            var model = EnergyFit.Of([.. halves[0]], capacityWh: null).Model;
            var trials = halves[1].Select(flight => Try(model, flight)).ToList();
            table.Add([
                aircraft.Key,
                $"{halves[0].Count()}",
                $"{trials.Count}",
                $"{model.SharedUncertainty:0.000}",
                .. Cells(trials),
            ]);
            all.AddRange(trials);
        }
        table.Add(["all", "", $"{all.Count}", "", .. Cells(all)]);
        table.Print(Console.Out);
    }

    private static string[] Cells(List<Trial> trials) =>
        [$"{100 * trials.Average(trial => Math.Abs(trial.Error)):0.0}", $"{trials.Count(trial => trial.IsWithin)}"];

    /// <summary>
    /// The pilots changed speed from hop to hop, so each hop's mean speed stands for the cruise speed.
    /// </summary>
    private static Trial Try(V1.EnergyModel fitted, LoggedFlight flight)
    {
        var model = EnergyModelReader.Read(fitted, isFreeFlight: true);
        var way = new Exposure(model.Cruise);
        foreach (var hop in flight.Intervals)
        {
            var atItsSpeed = EnergyModelReader.Read(new(fitted) { CruiseSpeedMps = hop.SpeedMps }, isFreeFlight: true);
            var climb = Math.Max(0, hop.ClimbMps * hop.Seconds) * model.ClimbWhPerMetre;
            var cost = Distribution.Around(
                atItsSpeed.CruiseCost(hop.SpeedMps * hop.Seconds) + climb,
                model.Uncertainty
            );
            way.Fixed += cost.Mean;
            way.Variance += cost.Variance;
            way.MostExcess += cost.Max - cost.Mean;
        }

        var real = flight.Intervals.Sum(hop => hop.Watts!.Value * hop.Seconds) / TimeSpan.SecondsPerHour;
        var chanceOfMore = Belief.Before(model, forecast: default, feelsWind: false).Forecast(way).Risk(real);
        return new Trial(way.Fixed / real - 1, chanceOfMore is > TailOfInterval and < 1 - TailOfInterval);
    }

    private static IEnumerable<LoggedFlight> Read(string file)
    {
        var rows = File.ReadLines(file).Select(line => line.Split('\t')).ToList();
        string Cell(string[] row, string column) => row[Array.IndexOf(rows[0], column)];
        double Number(string[] row, string column) => double.Parse(Cell(row, column), CultureInfo.InvariantCulture);
        Interval HopOf(string[] row)
        {
            var seconds = Number(row, "seconds");
            var watts = Number(row, "wh") * TimeSpan.SecondsPerHour / seconds;
            return new Interval(
                seconds,
                Number(row, "flown_m") / seconds,
                Number(row, "dz_m") / seconds,
                watts,
                Charge: null,
                Boot: 0
            );
        }

        return rows.Skip(1)
            .GroupBy(row => Cell(row, "flight"), (name, hops) => new LoggedFlight(name, [.. hops.Select(HopOf)]));
    }

    [GeneratedRegex(@"^[^_]+_P\d+")]
    private static partial Regex AircraftAndPayload();

    private readonly record struct Trial(double Error, bool IsWithin);
}
