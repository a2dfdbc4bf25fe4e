using Replanner.Cli.Output;

namespace Replanner.Benchmarks.Battery;

/// <summary>Lets several pilots fly the same sites on the same days, and tabulates what came of it.</summary>
/// <param name="flights">For each row. They take the sites in turn.</param>
/// <param name="seed">The first day's.</param>
internal sealed class Contest(int flights, int seed)
{
    public const string Replanner = "Replanner";
    public const string Simple = "simple rule";
    public const string Knowing = "clairvoyant";
    public const string Trusting = "cost home + 20 %";

    private readonly Table _table = new(
        "case",
        "flown by",
        ">visited %",
        ">batteries",
        ">home %",
        ">reserve broken",
        ">empty",
        ">refused hops"
    );

    /// <param name="name">Of the case.</param>
    /// <param name="sites">Where to fly.</param>
    /// <param name="alter">Makes the flight's day of one that is drawn from the stated uncertainties.</param>
    /// <param name="pilots">Who flies.</param>
    public void Add(string name, Site[] sites, Func<Day, Random, Day> alter, params string[] pilots)
    {
        var missions = Array.ConvertAll(sites, site => new PreparedMission(site));
        foreach (var pilot in pilots)
        {
            var outcomes = new Outcome[flights];
            Parallel.For(0, flights, flight =>
            {
                var random = new Random(seed + flight);
                var day = alter(Day.Draw(random), random);
                outcomes[flight] = Fly(
                    pilot,
                    sites[flight % sites.Length],
                    missions[flight % sites.Length],
                    day,
                    random
                );
            });
            _table.Add(
                name,
                pilot,
                $"{100 * outcomes.Average(outcome => outcome.VisitedShare):0.0}",
                $"{outcomes.Average(outcome => outcome.Batteries):0.00}",
                $"{100.0 * outcomes.Count(outcome => outcome.IsHome) / flights:0.0}",
                $"{outcomes.Count(outcome => outcome.BrokeReserve)}",
                $"{outcomes.Count(outcome => outcome.RanEmpty)}",
                pilot == Replanner ? $"{outcomes.Sum(outcome => outcome.Refusals)}" : ""
            );
        }
    }

    public void Print(TextWriter output) => _table.Print(output);

    private static Outcome Fly(string pilot, Site site, PreparedMission mission, Day day, Random random)
    {
        var aircraft = new Aircraft(site, day, new Random(random.Next()));
        if (pilot == Replanner)
            return CommandedAircraft.Fly(site, mission, aircraft);

        IRule rule = pilot switch
        {
            Simple => new SimpleRule(random),
            Knowing => new Clairvoyant(day),
            _ => new CostHomePlusReserve(),
        };
        return new RulePilot(site, aircraft, rule).Fly();
    }
}
