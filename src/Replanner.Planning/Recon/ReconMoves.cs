using static Replanner.Planning.Recon.ReconStop;

namespace Replanner.Planning.Recon;

/// <summary>The annealing's random changes to one tour. Most bring a node next to one that is near it.</summary>
internal sealed class ReconMoves(ReconContext context, SeededRandom random)
{
    private const int NeighboursKept = 8;

    // One reordering in so many aims at a random position, and not at a neighbour.
    private const int RandomPositionOneIn = 4;

    // The power that makes a relocated segment mostly short.
    private const double SegmentLengthPower = 3;

    // Each entry is as likely as any other.
    private static readonly Move[] Moves =
    [
        .. Enumerable.Repeat(Move.ChangeTransmission, 3),
        .. Enumerable.Repeat(Move.Reverse, 2),
        Move.Swap,
        .. Enumerable.Repeat(Move.Relocate, 4),
    ];

    private readonly int[]?[] _neighbours = new int[context.Problem.NodeCount][];

    private enum Move
    {
        /// <summary>Removes, adds or moves a transmission.</summary>
        ChangeTransmission,

        /// <summary>Reverses the stops between two positions (2-opt).</summary>
        Reverse,

        /// <summary>Swaps the first and the last of those stops.</summary>
        Swap,

        /// <summary>Moves a few of those stops from one end to the other, reversed or not.</summary>
        Relocate,
    }

    /// <summary>Changes the first so many stops of an array that has room for one more; returns how many now.</summary>
    public int Apply(int[] tour, int length)
    {
        // Half the time the choice leans to early stops, which matter most.
        var position = random.Next(random.Next(2) == 0 ? length : 1 + random.Next(length));
        var move = random.Pick(Moves);
        if (move == Move.ChangeTransmission)
            return ChangeTransmission(tour, length, position);

        var other = OtherPosition(tour.AsSpan(0, length), NodeOf(tour[position]));
        var between = tour.AsSpan(Math.Min(position, other) + 1, Math.Abs(position - other));
        if (move == Move.Reverse || between.Length < 2)
            between.Reverse();
        else if (move == Move.Swap)
            (between[0], between[^1]) = (between[^1], between[0]);
        else
            Relocate(between, toFront: other > position);
        return length;
    }

    /// <summary>Removes or replaces the transmission at or just after a position, or adds one after it.</summary>
    private int ChangeTransmission(int[] tour, int length, int position)
    {
        var node = NodeOf(tour[position]);
        var transmitsHere = Transmits(tour[position]);
        if (transmitsHere && random.Next(2) == 0)
        {
            Array.Copy(tour, position + 1, tour, position, length - position - 1);
            return length - 1;
        }

        var at = transmitsHere ? position : position + 1;
        if (at == length || !Transmits(tour[at]))
        {
            Array.Copy(tour, at, tour, at + 1, length - at);
            length++;
        }
        var relay = random.Next(2) == 0 ? context.BestRelay(node).Node : random.Pick(NeighboursOf(node));
        tour[at] = Transmitting(relay);
        return length;
    }

    /// <summary>Mostly where a neighbour of the node is gathered; else any position, or -1 for the start.</summary>
    private int OtherPosition(ReadOnlySpan<int> tour, int node)
    {
        if (random.Next(RandomPositionOneIn) > 0)
        {
            var position = tour.IndexOf(random.Pick(NeighboursOf(node)));
            if (position >= 0)
                return position;
        }
        return random.Next(tour.Length + 1) - 1;
    }

    /// <summary>Rotates in place: reverses the whole, and then turns the parts back.</summary>
    private void Relocate(Span<int> stops, bool toFront)
    {
        var count = 1 + (int)(Math.Pow(random.NextShare(), SegmentLengthPower) * (stops.Length - 1));
        stops.Reverse();
        var moved = toFront ? stops[..count] : stops[^count..];
        var others = toFront ? stops[count..] : stops[..^count];
        others.Reverse();
        if (random.Next(2) == 1)
            moved.Reverse();
    }

    private int[] NeighboursOf(int node) => _neighbours[node] ??= FindNeighbours(node);

    /// <summary>The node itself, and those that it has the best chance of reaching.</summary>
    private int[] FindNeighbours(int node)
    {
        var chances = context.Network.From(node);
        var nodes = Enumerable.Range(0, chances.Length);
        return [.. nodes.OrderByDescending(other => chances[other]).Take(NeighboursKept + 1)];
    }
}
