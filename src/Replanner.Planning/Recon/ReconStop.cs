namespace Replanner.Planning.Recon;

/// <summary>
/// The recon planners hold each stop as one integer, to keep their inner loops on plain arrays: the node, or its
/// bitwise complement if the vehicle transmits there.
/// </summary>
internal static class ReconStop
{
    public static int Transmitting(int node) => ~node;

    public static int NodeOf(int stop) => Math.Max(stop, ~stop);

    public static bool Transmits(int stop) => stop < 0;

    /// <summary>The same node, with a transmission added or taken away.</summary>
    public static int Flipped(int stop) => ~stop;
}
