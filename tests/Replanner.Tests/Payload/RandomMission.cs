namespace Replanner.Tests.Payload;

/// <summary>A mission as an author might write it: loose waypoints and grids, with payload commands anywhere.</summary>
internal sealed class RandomMission
{
    public const double UsualSpeed = 10;

    private const double FieldMetres = 250;

    private readonly Random _random;
    private readonly HashSet<int> _on = [];
    private readonly Item[][] _switches;

    public RandomMission(int seed, bool setsGimbalFirst)
    {
        _random = new Random(seed);
        _switches =
        [
            [Item.Do(206, 0), Item.Do(206, 15)],
            [Item.Do(2501), Item.Do(2500)],
            [Item.Do(181, 1, 0), Item.Do(181, 1, 1)],
            [Item.Do(183, 9, 1100), Item.Do(183, 9, 1900)],
            [Item.Do(216, 0), Item.Do(216, 1)],
            [Item.Do(197), Item.At(195, Anywhere() with { Up = 12 }, heading: 0)],
        ];

        if (OneIn(2) || setsGimbalFirst)
            Items.Add(Item.Do(205, -90, 0, 0, 0, 0, 0, 2));
        Items.Add(Item.TakeOff(OneIn(2) ? 20 : 45));
        if (OneIn(3))
            Items.Add(Item.Do(178, 1, 8, -1));
        for (var parts = 2 + _random.Next(5); parts > 0; parts--)
        {
            foreach (var spot in OneIn(4) ? Grid() : [Anywhere()])
                AddWaypoint(spot);
        }

        // Some authors leave it to the landing to end the work.
        if (OneIn(2))
            Items.AddRange(_on.Select(channel => _switches[channel][0]));
        Items.Add(Item.Return);
    }

    public List<Item> Items { get; } = [];

    private bool OneIn(int count) => _random.Next(count) == 0;

    private Spot Anywhere() =>
        new(
            FieldMetres * (2 * _random.NextDouble() - 1),
            FieldMetres * (2 * _random.NextDouble() - 1),
            25 + _random.Next(30)
        );

    private List<Spot> Grid()
    {
        var corner = Anywhere();
        var length = 100 + _random.Next(150);
        Spot End(int index) =>
            new(
                corner.East + 20 * (index / 2),
                corner.North + ((index + 1) / 2 % 2 == 0 ? 0 : length),
                corner.Up + index
            );
        return [.. Enumerable.Range(0, 2 * (3 + _random.Next(2))).Select(End)];
    }

    private void AddWaypoint(Spot spot)
    {
        Items.Add(Item.At(16, spot, hold: OneIn(6) ? 3 : 0, frame: 3));
        for (var commands = _random.Next(4); commands > 0; commands--)
            Items.Add(AnyCommand());
    }

    private Item AnyCommand() =>
        _random.Next(12) switch
        {
            0 or 1 => Item.Do(2000, 0, 0, 1),
            2 => Item.Do(93, 1 + _random.Next(4), -1, -1, -1),
            3 => Item.Do(205, -10 * _random.Next(10), 0, 0, 0, 0, 0, 2),
            4 => Item.Do(178, 1, 6 + _random.Next(7), -1),
            5 when !_on.Contains(_switches.Length - 1) => Item.Do(115, 1 + _random.Next(359)),
            6 => Item.Do(211, 1, 0),
            _ => Toggle(
                _on.Count > 0 && OneIn(2) ? _on.ElementAt(_random.Next(_on.Count)) : _random.Next(_switches.Length)
            ),
        };

    private Item Toggle(int channel) => _switches[channel][_on.Add(channel) || !_on.Remove(channel) ? 1 : 0];
}
