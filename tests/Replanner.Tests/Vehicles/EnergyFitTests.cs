using Replanner.Vehicles.Mavlink;

namespace Replanner.Tests.Vehicles;

public class EnergyFitTests
{
    [Fact]
    public void The_spread_between_flights_is_fitted_and_is_wider_the_fewer_they_are()
    {
        double SharedUncertainty(int flights) =>
            EnergyFit
                .Of([.. Enumerable.Range(0, flights).Select(i => Flight(i % 2 == 0 ? 190 : 210))], null)
                .Model.SharedUncertainty;

        Assert.Equal(0.05, SharedUncertainty(200), tolerance: 0.002);
        Assert.InRange(SharedUncertainty(4), 0.12, 0.17);
        Assert.Equal(0, SharedUncertainty(3));
    }

    [Fact]
    public void Each_log_has_a_battery_of_its_own()
    {
        var fit = EnergyFit.Of([Flight(watts: 200), Flight(watts: 200)], capacityWh: null);
        Assert.Equal(50, fit.CapacityWh!.Value, tolerance: 0.5);
    }

    /// <summary>Six minutes at 5 m/s, on a battery of 50 Wh.</summary>
    private static LoggedFlight Flight(double watts) =>
        new(
            "flight",
            [
                .. Enumerable
                    .Range(0, 360)
                    .Select(second => new Interval(1, 5, 0, watts, 1 - watts * second / 3600 / 50, Boot: 0)),
            ]
        );
}
