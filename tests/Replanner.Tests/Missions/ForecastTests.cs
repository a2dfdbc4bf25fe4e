using Replanner.Api;
using Replanner.Formats;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Missions;

public class ForecastTests
{
    private static readonly Field Field = new();

    [Fact]
    public async Task A_plan_holds_as_many_targets_as_simulated_flights_visit()
    {
        var spec = Field.Uncertain(
            Field.Mission((1000, 0), (0, 2000), (3900, 0), (0, -3900), (-3900, 0), (2000, 3300))
        );
        var plan = MissionPlanner.Plan(spec);
        var flights = await SimulateAsync(spec, "--runs", "100");

        Assert.InRange(flights.Coverage.Mean, 0.4, 0.9);
        Assert.Equal(flights.Coverage.Mean, plan.Forecast.VisitedShare, tolerance: 0.08);
        Assert.Equal(Math.Round(6 * plan.Forecast.VisitedShare), plan.Objective);
        Assert.All(plan.LeftOut, target => Assert.Contains("% of flights reach it", target.Reason));
        Assert.InRange(plan.Forecast.FinishProbability, 0.02, 0.7);
        Assert.True(plan.Forecast.Batteries > flights.Recharges.Mean + 1, plan.Forecast.ToString());
    }

    [Fact]
    public void An_easy_mission_needs_one_battery_and_a_certain_one_has_no_forecast()
    {
        Assert.Null(MissionPlanner.Plan(Field.Mission((300, 0))).Forecast);
        var forecast = MissionPlanner.Plan(Field.Uncertain(Field.Mission((300, 0)))).Forecast;
        Assert.Equal(
            new Forecast
            {
                Days = 50,
                VisitedShare = 1,
                FinishProbability = 1,
                Batteries = 1,
            },
            forecast
        );
    }

    [Fact]
    public async Task Simulated_flights_draw_the_drain_and_the_wind_unless_those_are_given()
    {
        var spec = Field.Uncertain(Field.Mission((500, 0)));
        spec.Patrol.Vehicles[0].EnergyModel.Uncertainty = 0;
        async Task<double> SpreadAsync(params string[] flags)
        {
            var energy = (await SimulateAsync(spec, ["--runs", "100", .. flags])).EnergyFlown;
            return (energy.High - energy.Mean) * Math.Sqrt(100) / 1.98 / energy.Mean;
        }

        Assert.Equal(0.12, await SpreadAsync("--real-wind-speed", "0"), tolerance: 0.03);
        Assert.InRange(await SpreadAsync("--real-drain", "1"), 0.03, 0.2);
        Assert.Equal(0, await SpreadAsync("--real-wind-speed", "0", "--real-drain", "1"), tolerance: 1e-6);
    }

    private static async Task<PlannerSummary> SimulateAsync(MissionSpec spec, params string[] flags)
    {
        using var folder = new TemporaryFolder();
        var file = folder.Write("mission.json", MissionFiles.ToJson(spec));
        return SimulationReport
            .Parser.ParseJson(await Terminal.OutputAsync(["simulate", file, "--json", .. flags]))
            .Planners[0];
    }
}
