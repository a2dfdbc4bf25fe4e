using Replanner.Planning.Patrol;
using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Guard;

/// <summary>
/// Keeps the chance of losing the vehicle, over its whole mission, within the limit, whatever the planner asks for.
/// <para>
/// Let R be the chance of loss if the vehicle made for a landing site now, and Q the same if it first flew a hop. The hop spends
/// Q - R of a budget that starts at the limit. Since Q is the mean of the next R, the mean of (R + budget left) never rises; it
/// starts at the limit, and it is 1 or more once the vehicle is lost. So the chance of that is at most the limit.
/// </para>
/// </summary>
internal sealed class SafetyGuard(PatrolGraph graph)
{
    public PatrolGraph Graph => graph;

    public Reach Reach => field ??= new Reach(graph);

    private WaysHome Ways => field ??= new WaysHome(graph);

    public Verdict Judge(int from, int to, double energy, double riskLeft, Belief? belief = null)
    {
        var (edge, spare) = (graph.FindEdge(from, to), energy - graph.Reserve);
        var risk = Ways.RiskAfter(edge, spare);
        var already = risk == 0 ? 0 : Ways.Risk(from, spare);

        // An error that all hops share does not average out along a way, so that is reckoned too, and the greater risk counts.
        var shared =
            belief is { IsLearning: true } && WayAfter(from, energy, to) is { } way
                ? belief.Forecast(graph.Exposure(from, [edge, .. way.Edges]))
                : null;
        if (shared?.Risk(spare) is { } sharedRisk && sharedRisk > risk)
        {
            (risk, already) = (
                sharedRisk,
                Retreat(from, energy) is { } back ? belief!.Forecast(graph.Exposure(from, back.Edges)).Risk(spare) : 1
            );
        }

        // Bad luck spends nothing, but a vehicle that it has put past the limit goes nowhere but home.
        var allowed = Math.Min(already + riskLeft, graph.Problem.Safety.MaxLossProbability);
        return new Verdict(this, to, energy, risk, allowed, Math.Max(0, risk - already), () =>
            EnergyNeeded(edge, allowed) is { } needed ? Math.Max(needed, shared?.Need(allowed) ?? 0) : null
        );
    }

    /// <summary>The likeliest way to a landing site or, if asked for and the risk left pays for it, to a depot. Null if there is none.</summary>
    public Retreat? Retreat(int node, double energy, double riskLeft = 0, bool toDepot = false)
    {
        var spare = energy - graph.Reserve;
        if (!toDepot && Ways.All[0].IsCertain(node, spare))
            return new Retreat(Ways.All[0].SiteOf(node), [.. Ways.All[0].EdgesFrom(node)], 0);
        var ways = Ways.All.Where(way => way.LeadsFrom(node)).ToList();

        // Where the reserve is beyond saving, what counts is not running out.
        var likeliest = ways.MinBy(way => (way.Risk(node, spare), way.Risk(node, energy), way.Need(node, energy)));
        if (likeliest is null)
            return null;
        var least = likeliest.Risk(node, spare);
        var affordable = Math.Min(least + riskLeft, graph.Problem.Safety.MaxLossProbability);
        var chosen = ways.Where(way =>
                toDepot && graph.IsDepot(way.SiteOf(node)) && way.Risk(node, spare) <= affordable
            )
            .MinBy(way => (way.Risk(node, spare), way.Need(node, energy)))
            ?? likeliest;
        return new Retreat(chosen.SiteOf(node), [.. chosen.EdgesFrom(node)], chosen.Risk(node, spare) - least);
    }

    /// <summary>The chance of loss of a vehicle that is at or bound for a node, if it makes for a landing site from there.</summary>
    public double RiskAfter(int from, double energy, int to, Belief belief) =>
        graph.FindEdge(from, to) >= 0 ? Judge(from, to, energy, 0, belief).Risk : Ways.Risk(to, energy - graph.Reserve);

    /// <summary>The way that it would take, if its hop costs the most that it can.</summary>
    public Retreat? WayAfter(int from, double energy, int to) =>
        Retreat(to, graph.FindEdge(from, to) is >= 0 and var edge ? energy - graph.CostOf(edge).Max : energy);

    /// <summary>The least energy above the reserve with which a hop's risk is within a limit; null if none is enough.</summary>
    private double? EnergyNeeded(int edge, double allowedRisk)
    {
        var (low, high) = (0.0, graph.CostOf(edge).Max + Ways.All.Min(way => way.Worst(graph.Head[edge])));
        if (double.IsInfinity(high))
            return null;
        while (high - low > 1e-5 * high + 1e-9)
        {
            var middle = (low + high) / 2;
            (low, high) = Ways.RiskAfter(edge, middle) > allowedRisk ? (middle, high) : (low, middle);
        }
        return high;
    }
}

/// <summary>The guard's judgement of a hop.</summary>
/// <param name="Guard">Who judged.</param>
/// <param name="To">Where the hop leads.</param>
/// <param name="Energy">What the vehicle has.</param>
/// <param name="Risk">The chance of loss if it flies the hop and then makes for a landing site.</param>
/// <param name="AllowedRisk">The most that this may be.</param>
/// <param name="Spends">What the hop takes from the risk left.</param>
/// <param name="FindEnergyNeeded">What would have been enough, above the reserve. Worked out only for those who ask.</param>
internal readonly record struct Verdict(
    SafetyGuard Guard,
    int To,
    double Energy,
    double Risk,
    double AllowedRisk,
    double Spends,
    Func<double?> FindEnergyNeeded
)
{
    public bool IsAllowed => Risk <= AllowedRisk;
}

/// <summary>A way to a landing site, and what taking it in place of the likeliest spends of the risk left.</summary>
internal sealed record Retreat(int Site, int[] Edges, double Spends);
