namespace Replanner.Tests.Payload;

/// <summary>
/// What the autopilots ask of an uploaded item, as read from PX4's mavlink_mission.cpp and ArduPilot's AP_Mission.cpp.
/// </summary>
internal static class Loaders
{
    private static readonly int[] Px4WithPlace = [16, 17, 19, 21, 22, 31, 84, 85, 195, 4501];

    private static readonly int[] Px4WithoutPlace =
    [
        20,
        93,
        112,
        177,
        178,
        187,
        189,
        196,
        197,
        200,
        203,
        204,
        205,
        206,
        211,
        214,
        260,
        530,
        532,
        534,
        1000,
        1001,
        2000,
        2001,
        2003,
        2500,
        2501,
        3000,
        42600,
    ];

    private static readonly int[] ArduPilotWithPlace = [16, 17, 18, 19, 21, 22, 31, 84, 85];

    // Video and timed photos are taken from version 4.4 on.
    private static readonly int[] ArduPilotOthers =
    [
        20,
        93,
        112,
        115,
        178,
        181,
        182,
        183,
        184,
        189,
        201,
        202,
        203,
        205,
        206,
        211,
        216,
        1000,
        2000,
        2001,
        2500,
        2501,
        42600,
    ];

    public static void AssertPx4Takes(IEnumerable<Item> items) => Assert.All(items, item => Assert.Contains(
                item.Command,
                item.Frame switch
                {
                    0 or 3 => Px4WithPlace,
                    2 => Px4WithoutPlace,
                    _ => [],
                }
            ));

    public static void AssertArduPilotTakes(List<Item> items)
    {
        AssertArduPilotTakesParameters(items);
        Assert.All(items, item =>
            Assert.Contains(item.Command, item.Frame == 2 ? ArduPilotOthers : [.. ArduPilotWithPlace, 201])
        );
    }

    public static void AssertArduPilotTakesParameters(IEnumerable<Item> items)
    {
        foreach (var item in items)
        {
            var mayLackHeading = item.Command is 16 or 21 or 22 or 84 or 85;
            Assert.All(item.Parameters.Where((_, index) => !(mayLackHeading && index == 3)), value =>
                Assert.True(double.IsFinite(value), $"{item}")
            );
        }
    }
}
