using Replanner.Planning.Fleet;

namespace Replanner.Planning.Recon;

/// <summary>
/// A vehicle at the end of its fixed steps. Those that it has completed were survived, and one under way may not be.
/// </summary>
internal sealed class Scout
{
    public Scout(ReconProblem problem, Track track)
    {
        Track = track;
        Chances = new double[problem.NodeCount];
        var seen = new HashSet<int>();
        var carried = new List<int>();
        foreach (var (i, step) in track.Past.Index())
        {
            if (i >= track.Done)
                Alive *= problem.Survival(track.Route[i - 1].Node, step);
            if (seen.Add(step.Node) && problem.Nodes[step.Node].Information > 0)
                carried.Add(step.Node);
            if (step.Transmit)
            {
                foreach (var node in carried)
                    Chances[node] = Alive;
                carried.Clear();
            }
        }
        Seen = seen;
        Carried = [.. carried];
    }

    public Track Track { get; }

    /// <summary>The chance that it survives these steps.</summary>
    public double Alive { get; } = 1;

    /// <summary>For each node, the chance that these steps bring its information home.</summary>
    public double[] Chances { get; }

    /// <summary>The nodes that it has been to.</summary>
    public IReadOnlySet<int> Seen { get; }

    /// <summary>The nodes whose information it has gathered and not yet sent.</summary>
    public int[] Carried { get; }

    /// <summary>The nodes that it could still usefully gather.</summary>
    public int[] Targets { get; set; } = [];
}
