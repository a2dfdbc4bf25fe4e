namespace Replanner.Benchmarks.Battery;

/// <summary>How much of a battery Replanner uses, beside rules that an operator could fly by.</summary>
internal static class BatteryRuns
{
    private const int Fans = 10;
    private const double MeasuredWindErrorMps = 1;
    private const int SmallestBatteryWh = 40;
    private const int LargestBatteryWh = 160;
    private const int BatteryStepWh = 10;

    private static readonly double[] Reaches = [0.5, 0.7, 0.85];

    /// <summary>On days that are drawn from the stated uncertainties.</summary>
    public static void WithRightModel(int flights, int seed)
    {
        var contest = new Contest(flights, seed);
        foreach (var reach in Reaches)
        {
            var name = $"reach {reach:P0}";
            var sites = FansAt(reach, seed, hasRallyPoints: false);
            contest.Add(name, sites, (day, _) => day, Contest.Replanner, Contest.Simple, Contest.Knowing);
            contest.Add(
                $"{name}, rally points",
                FansAt(reach, seed, hasRallyPoints: true),
                (day, _) => day,
                Contest.Replanner
            );
            contest.Add(
                $"{name}, wind measured",
                sites,
                (day, _) => day with { WindErrorMps = MeasuredWindErrorMps },
                Contest.Replanner
            );
            contest.Add($"{name}, samples timed", sites, (day, _) => day with { SendsTimes = true }, Contest.Replanner);
        }
        contest.Print(Console.Out);
    }

    /// <summary>On such days with something on top that the model does not know.</summary>
    public static void WithWrongModel(int flights, int seed)
    {
        (string Name, Func<Day, Random, Day> Alter)[] faults =
        [
            ("gusts of 2 m/s", (day, _) => day with { GustMps = 2 }),
            ("wind turns 180° an hour", (day, _) => day with { WindTurnDegPerHour = 180 }),
            ("30 % more drain", (day, _) => day with { Drain = 1.3 * day.Drain }),
            ("bent gauge", (day, _) => day with { HasBentGauge = true }),
        ];
        var contest = new Contest(flights, seed);
        Site[] sites = [.. Reaches.SelectMany(reach => FansAt(reach, seed, hasRallyPoints: false))];
        foreach (var (name, alter) in faults)
        {
            contest.Add(
                name,
                sites,
                (day, random) => alter(day, random) with { SendsTimes = true },
                Contest.Replanner,
                Contest.Simple,
                Contest.Trusting
            );
        }

        contest.Add(
            "bent gauge, current measured",
            sites,
            (day, _) => day with { HasBentGauge = true, MeasuresCurrent = true, SendsTimes = true },
            Contest.Replanner
        );
        contest.Print(Console.Out);
    }

    /// <summary>The same fans on the same days, with more and more battery.</summary>
    public static void WithGrowingBattery(int flights, int seed)
    {
        var contest = new Contest(flights, seed);
        var sites = FansAt(Reaches[^1], seed, hasRallyPoints: false);
        for (var capacity = SmallestBatteryWh; capacity <= LargestBatteryWh; capacity += BatteryStepWh)
        {
            var resized = Array.ConvertAll(sites, site => site with { CapacityWh = capacity });
            contest.Add($"{capacity} Wh", resized, (day, _) => day, Contest.Replanner);
        }
        contest.Print(Console.Out);
    }

    public static void BesidePlans(int flights, int seed) =>
        PlanPromises.Compare(
            Reaches.Select(reach => ($"reach {reach:P0}", FansAt(reach, seed, hasRallyPoints: false))),
            flights,
            seed
        );

    private static Site[] FansAt(double reach, int seed, bool hasRallyPoints) =>
        [.. Enumerable.Range(seed, Fans).Select(fan => Site.Fan(reach, fan, hasRallyPoints))];
}
