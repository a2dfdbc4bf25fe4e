using Replanner.Api;
using Replanner.Planning;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Planning;

/// <summary>What a kilometre east and back costs and takes, at 10 m/s and 360 W.</summary>
public class CruiseTests
{
    private static readonly Field Field = new();

    [Theory]
    [InlineData(SpeedHeld.Air, 4, 10 / 0.6, 10 / 1.4, 1000 / 6.0 + 1000 / 14.0)]
    // At airspeeds of 14 and 6 the curve has 440 and 336 W.
    [InlineData(SpeedHeld.Ground, 4, 440 / 36.0, 336 / 36.0, 200)]
    // It can do no more than 16 m/s, at 480 W, which leaves 8 over the ground.
    [InlineData(SpeedHeld.Ground, 8, 480 / 28.8, 312 / 36.0, 225)]
    public void A_wind_costs_time_or_power_as_the_speed_is_held(
        SpeedHeld held,
        double wind,
        double outWh,
        double backWh,
        double seconds
    )
    {
        var spec = Mission(
            new EnergyModel
            {
                SpeedHeld = held,
                MaxAirspeedMps = 16,
                PowerCurve = { Point(0, 300), Point(10, 360), Point(15, 460) },
            }
        );
        spec.Patrol.Wind = new Wind { SpeedMps = wind, FromDeg = 90 };
        var route = MissionPlanner.Plan(spec).Routes[0];

        Assert.Equal(100 - outWh, route.Steps[1].ExpectedEnergy, tolerance: 0.01);
        Assert.Equal(100 - outWh - backWh, route.Steps[2].ExpectedEnergy, tolerance: 0.01);
        Assert.Equal(seconds, route.DurationSeconds, tolerance: 0.1);
    }

    [Fact]
    public void Stops_and_turns_take_time_at_the_power_of_a_hover()
    {
        var model = new EnergyModel { WhPerKm = 10, HoverPowerW = 720 };
        var plain = Mission(model);
        var stopping = Mission(new EnergyModel(model) { AccelerationMps2 = 2 });
        double SecondsLost() =>
            MissionPlanner.Plan(stopping).Routes[0].DurationSeconds
            - MissionPlanner.Plan(plain).Routes[0].DurationSeconds;
        Assert.Equal(10, SecondsLost(), tolerance: 1e-6);

        // Each way has two turns of about 45 degrees.
        plain.Patrol.Fence.Zones.Add(Field.NoFly(400, -400, 600, 400));
        stopping.Patrol.Fence = plain.Patrol.Fence;
        Assert.Equal(10 + 4 * 5 * 0.15, SecondsLost(), tolerance: 0.3);
        var extraWh =
            MissionPlanner.Plan(stopping).Routes[0].EnergyFlown - MissionPlanner.Plan(plain).Routes[0].EnergyFlown;
        Assert.Equal(0.2 * SecondsLost(), extraWh, tolerance: 1e-6);
    }

    [Theory]
    [InlineData("""{"whPerKm": 10, "maxAirspeedMps": 5}""", "maxAirspeedMps")]
    [InlineData("""{"whPerKm": 10, "accelerationMps2": 0}""", "accelerationMps2")]
    [InlineData("""{"whPerKm": 10, "speedHeld": 7}""", "speedHeld")]
    [InlineData("""{"powerCurve": [{"powerW": 300}]}""", "powerCurve")]
    [InlineData(
        """{"powerCurve": [{"airspeedMps": 5, "powerW": 300}, {"powerW": 300}]}""",
        "powerCurve[1].airspeedMps"
    )]
    public void A_model_that_cannot_be_true_is_refused_by_its_field(string json, string field)
    {
        var fault = Assert.Throws<InvalidInputException>(() =>
            MissionPlanner.Plan(Mission(EnergyModel.Parser.ParseJson(json)))
        );
        Assert.Equal($"patrol.vehicles[0].energyModel.{field}", fault.Field);
    }

    private static PowerPoint Point(double airspeed, double watts) => new() { AirspeedMps = airspeed, PowerW = watts };

    private static MissionSpec Mission(EnergyModel model)
    {
        var spec = Field.Mission((1000, 0));
        spec.Patrol.Vehicles[0].EnergyModel = model;
        return spec;
    }
}
