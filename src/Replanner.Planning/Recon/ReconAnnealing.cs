using Replanner.Planning.Fleet;
using static Replanner.Planning.Recon.ReconStop;

namespace Replanner.Planning.Recon;

/// <summary>
/// Simulated annealing of tours, in rounds that each start hot from the best tours so far. A round is made of turns, in
/// which one vehicle's tour is changed against what the others are expected to miss.
/// </summary>
internal sealed class ReconAnnealing(ReconContext context, double size, SeededRandom random)
{
    // The work allowed, in the units of Effort, by the problem's size: its active vehicles and the targets of each.
    private const double RepairWorkPerSizeSquared = 15;
    private const double MostRepairWork = 6e4;
    private const double FirstWorkPerSizeSquared = 1.5e3;
    private const double MostFirstWork = 1.4e6;
    private const double TimeLimitedWorkPerSizeCubed = 100;
    private const double RoundWorkPerSizeSquared = 12;

    // The work that a turn takes: for each move, for each stop that a move scores, and for each weight worked out.
    private const double WorkPerMove = 0.05;
    private const double WorkPerStop = 0.003;
    private const double WorkPerWeight = 0.01;
    private const int MovesPerTurn = 128;

    // A round's first temperature, in the best value over the size, is drawn from the least up to the range's factor
    // more. It falls to the cooling's share of that, and past the greedy share of the round nothing worse is accepted.
    private const double LeastStartTemperature = 0.01;
    private const double StartTemperatureRange = 30;
    private const double Cooling = 0.003;
    private const double GreedyFromShare = 0.95;

    // The memory of one thread's run: its chances, and its present and best tours.
    private const double BytesPerVehicleAndNode = 24;

    // A tour is scored only as far as the vehicle has this chance of being alive.
    private const double NegligibleChance = 1e-9;

    // By vehicle and node: the chance that its present tour brings that information home.
    private readonly double[][] _chances = [.. context.PastChances];
    private readonly ReconMoves _moves = new(context, random);
    private int[] _trial = [];
    private double _work;

    public static int[]?[] Improve(ReconContext context, int[]?[] start, FleetSituation situation, Deadline deadline)
    {
        double size = context.Active.Sum(vehicle => 1 + context.Scouts[vehicle].Targets.Length);
        var work = WorkFor(size, situation.IsFirst, deadline);
        Solution RunChain(SeededRandom random) =>
            new ReconAnnealing(context, size, random).Run(start, new Effort(work, deadline));
        var bytes = BytesPerVehicleAndNode * start.Length * context.Problem.NodeCount;
        return Chains.Best(situation.Seed, deadline, RunChain, solution => solution.Value, bytes).Tours;
    }

    private static double WorkFor(double size, bool isFirst, Deadline deadline)
    {
        if (!isFirst)
            return Math.Min(MostRepairWork, RepairWorkPerSizeSquared * size * size);
        if (deadline.IsBudget)
            return TimeLimitedWorkPerSizeCubed * size * size * size;
        return Math.Min(MostFirstWork, FirstWorkPerSizeSquared * size * size);
    }

    private Solution Run(int[]?[] start, Effort effort)
    {
        SetChances(start);
        var best = new Solution(start, context.Expected(_chances));
        var progress = 0.0;
        while (progress < 1)
        {
            int[]?[] tours = [.. best.Tours];
            progress = RunRound(tours, best.Value, progress, effort);
            var value = context.Expected(_chances);
            if (value >= best.Value)
                best = new Solution(tours, value);
            SetChances(best.Tours);
        }
        return best;
    }

    /// <summary>Anneals the tours from hot to cold, and returns the whole search's progress after that.</summary>
    private double RunRound(int[]?[] tours, double bestValue, double progressBefore, Effort effort)
    {
        var workOfMoves = MovesPerTurn * (WorkPerMove + WorkPerStop * size / context.Active.Length);
        var workPerTurn = workOfMoves + WorkPerWeight * context.Problem.NodeCount * tours.Length;
        var roundWork = Math.Min(effort.Work / 2, RoundWorkPerSizeSquared * size * size);
        var workBefore = _work;
        var startTemperature =
            bestValue / size * LeastStartTemperature * Math.Pow(StartTemperatureRange, random.NextShare());

        var progress = progressBefore;
        var share = 0.0;
        while (share < 1)
        {
            var temperature = share > GreedyFromShare ? 0 : startTemperature * Math.Pow(Cooling, share);
            var vehicle = random.Pick(context.Active);
            var scout = context.Scouts[vehicle];
            var tour = RunTurn(scout, tours[vehicle]!, context.Weights(vehicle, _chances), temperature);
            tours[vehicle] = tour;
            _chances[vehicle] = ChancesOf(scout, tour);

            // A round is as long as the problem needs, or all that is left.
            _work += workPerTurn;
            progress = effort.Progress(_work);
            share = Math.Max((_work - workBefore) / roundWork, (progress - progressBefore) / (1 - progressBefore));
        }
        return progress;
    }

    private int[] RunTurn(Scout scout, int[] start, double[] weights, double temperature)
    {
        // Each move adds at most one stop.
        var tour = new int[start.Length + MovesPerTurn + 1];
        if (_trial.Length != tour.Length)
            _trial = new int[tour.Length];
        start.CopyTo(tour, 0);

        var length = start.Length;
        var carried = scout.Carried.Sum(node => weights[node]);
        var value = ValueOf(scout, start, weights, carried);
        for (var move = 0; move < MovesPerTurn && length > 0; move++)
        {
            Array.Copy(tour, _trial, length);
            var trialLength = _moves.Apply(_trial, length);
            var trialValue = ValueOf(scout, _trial.AsSpan(0, trialLength), weights, carried);
            if (random.Accepts(trialValue - value, temperature))
            {
                (tour, _trial) = (_trial, tour);
                length = trialLength;
                value = trialValue;
            }
        }
        return WithoutRepeatedTransmissions(tour.AsSpan(0, length));
    }

    /// <summary>A second transmission in a row sends nothing.</summary>
    private static int[] WithoutRepeatedTransmissions(ReadOnlySpan<int> tour)
    {
        var kept = new List<int>(tour.Length);
        for (var i = 0; i < tour.Length; i++)
        {
            var isRepeat = i > 0 && Transmits(tour[i]) && Transmits(tour[i - 1]);
            if (!isRepeat)
                kept.Add(tour[i]);
        }
        return [.. kept];
    }

    /// <summary>The weight that a tour is expected to bring home, when it begins with so much on board.</summary>
    private double ValueOf(Scout scout, ReadOnlySpan<int> tour, double[] weights, double carried)
    {
        var network = context.Network;
        var success = context.Success;
        var at = scout.Track.Node;
        var alive = scout.Alive;
        var value = 0.0;
        foreach (var stop in tour)
        {
            if (!Transmits(stop))
            {
                alive *= network.From(at)[stop];
                carried += weights[stop];
                at = stop;
                continue;
            }

            var relay = Flipped(stop);
            alive = alive * network.From(at)[relay] * success[relay];
            value += alive * carried;
            carried = 0;
            at = relay;
            if (alive < NegligibleChance)
                return value;
        }
        return value + alive * carried * context.BestRelay(at).Chance;
    }

    private void SetChances(int[]?[] tours)
    {
        foreach (var vehicle in context.Active)
            _chances[vehicle] = ChancesOf(context.Scouts[vehicle], tours[vehicle]!);
    }

    /// <summary>For each node, the chance that the vehicle brings its information home with this tour.</summary>
    private double[] ChancesOf(Scout scout, int[] tour)
    {
        var chances = scout.Chances.ToArray();
        var carried = scout.Carried.ToList();
        var at = scout.Track.Node;
        var alive = scout.Alive;
        foreach (var stop in tour)
        {
            alive *= context.Network.From(at)[NodeOf(stop)];
            at = NodeOf(stop);
            if (!Transmits(stop))
            {
                carried.Add(at);
                continue;
            }

            alive *= context.Success[at];
            foreach (var node in carried)
                chances[node] = alive;
            carried.Clear();
        }
        foreach (var node in carried)
            chances[node] = alive * context.BestRelay(at).Chance;
        return chances;
    }

    private readonly record struct Solution(int[]?[] Tours, double Value);
}
