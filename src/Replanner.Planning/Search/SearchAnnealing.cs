using Replanner.Planning.Grids;

namespace Replanner.Planning.Search;

/// <summary>The search's part in annealing. A walk begins as a thin loop through a few likely cells, since small moves never cross empty ground.</summary>
internal sealed class SearchAnnealing : WalkSearch
{
    private const int Tries = 6;

    private readonly SearchInstance _instance;
    private readonly double[] _aims;

    public SearchAnnealing(SearchInstance instance)
        : base(instance.Grid)
    {
        var start = instance.Start();
        double[] inReach = [.. instance.Gain.Select((gain, cell) => instance.IsInReach(start, cell) ? gain : 0)];
        (_instance, _aims) = (instance, SeededRandom.RunningSums(inReach.Select(gain => gain * gain)));
        Scale = Math.Max(
            1e-12,
            inReach.OrderDescending().Take(Math.Max(1, start.Sum(walk => walk.FreeLength))).Average()
        );
    }

    protected override double Scale { get; }

    protected override IWalkScore NewScore() =>
        new Score(_instance, Math.Max(_instance.Problem.StepCost, 1e-7 * Scale));

    protected override Walk? Reseed(Walk[] walks, int index, IWalkScore score, SeededRandom random)
    {
        var (past, isStrict) = (walks[index], _instance.Problem.IsStrict);
        for (var tries = 0; tries <= Tries; tries++)
        {
            // Vehicles that share a station may have to leave one after another.
            List<int> cells =
            [
                .. past.Cells,
                .. Enumerable.Repeat(
                    past.Home,
                    past.Cells[^1] == past.Home && !isStrict && tries < Tries ? tries / 2 : 0
                ),
            ];
            var own = cells.ToHashSet();
            bool Reach(int goal)
            {
                var moves = Grid.MovesTo(
                    [goal],
                    isStrict
                        ? cell => _instance.IsStation[cell] || (score.Visits(cell) == 0 && !own.Contains(cell))
                        : null,
                    cells[^1]
                );
                if (Grid.Descend(cells[^1], moves, random) is not { } way)
                    return false;
                way =
                [
                    .. way.TakeWhile(
                        (cell, i) => cells.Count + i + 1 + _instance.MovesHome[index][cell] <= past.MaxLength
                    ),
                ];
                cells.AddRange(way);
                own.UnionWith(way);
                return cells[^1] == goal;
            }

            for (var aims = tries == Tries ? 0 : 1 + random.Next(3); aims > 0; aims--)
            {
                if (Aim(score, random) is var aim && !own.Contains(aim) && (score.Visits(aim) == 0 || !isStrict))
                    Reach(aim);
            }
            if (!Reach(past.Home))
                continue;
            cells.AddRange(cells.Count == past.Fixed ? [past.Home] : []);
            if (
                cells.Count <= past.MaxLength
                && !cells.Where((cell, time) => time >= past.Fixed && _instance.IsTaken(walks, index, time, cell)).Any()
            )
            {
                return past.With([.. cells]);
            }
        }
        return null;
    }

    private int Aim(IWalkScore score, SeededRandom random)
    {
        var aim = random.Weighted(_aims);
        for (var tries = 0; tries < 20 && score.Visits(aim) > 0; tries++)
            aim = random.Weighted(_aims);
        return aim;
    }

    /// <summary>Breaking the strict rule costs more than any plan is worth, so it happens only to a vehicle that has no other way home.</summary>
    private sealed class Score(SearchInstance map, double stepCost) : IWalkScore
    {
        private readonly int[] _visits = new int[map.Grid.Count];
        private readonly int[] _homes = [.. map.Problem.Vehicles.Select(vehicle => vehicle.Station)];
        private readonly double[] _gain = map.Gain;
        private readonly bool[] _isStation = map.IsStation;
        private readonly double _repeatCost = map.Problem.IsStrict ? 1 + map.Gain.Sum() : 0;
        private double _found;
        private int _away,
            _repeats;

        public double Value => _found - stepCost * _away - _repeatCost * _repeats;

        public void Add(int walk, int cell)
        {
            _away += cell == _homes[walk] ? 0 : 1;
            if (_visits[cell]++ == 0)
                _found += _gain[cell];
            else if (!_isStation[cell])
                _repeats++;
        }

        public void Remove(int walk, int cell)
        {
            _away -= cell == _homes[walk] ? 0 : 1;
            if (--_visits[cell] == 0)
                _found -= _gain[cell];
            else if (!_isStation[cell])
                _repeats--;
        }

        public int Visits(int cell) => _visits[cell];

        public double Worth(int cell) => _visits[cell] > 1 ? 0 : _gain[cell];

        public bool Allows(Walk[] walks, int walk, int from)
        {
            if (_repeats == 0 || walks.Length == 1)
                return true;
            var (cells, visits) = (walks[walk], _visits);
            for (var time = Math.Max(from, cells.Fixed); time < cells.Length; time++)
            {
                if (visits[cells[time]] > 1 && map.IsTaken(walks, walk, time, cells[time]))
                    return false;
            }
            return true;
        }
    }
}
