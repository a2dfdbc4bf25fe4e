using Replanner.Planning;

namespace Replanner.Missions.Guard;

/// <summary>
/// The chance of losing a vehicle on a path and the way to land after it, and the choice of that way. Each hop's own
/// error is convolved with the others'. An error that all hops share does not average out, so where the vehicle learns
/// one, its belief's forecast counts: alone in a free patrol, and elsewhere if that risk is the greater.
/// </summary>
internal sealed class RiskAssessor(TravelModel model)
{
    // The bisection for the energy needed stops at this relative, or else absolute, width.
    private const double RelativePrecision = 1e-5;
    private const double AbsolutePrecision = 1e-9;

    // A vehicle that will breach its reserve with this chance is lost as far as the limit goes. If it may then also
    // run empty with the second chance, it is better off landing where it is.
    private const double AsGoodAsCertain = 0.99;
    private const double TooLikelyEmpty = 0.05;

    // The share of the capacity below which a battery counts as empty, as gauges are no better than that.
    private const double EmptyShare = 0.02;

    // A site that is nearer than this is as good as below the vehicle.
    private const double OverheadMetres = 30;

    /// <summary>The chance of loss if the vehicle flies a path and then makes for a landing site.</summary>
    public double Of(FlightPath path, in Budget budget) => Of(path, budget, model.Spare(budget.Energy));

    /// <summary>The same with the reserve used up too.</summary>
    public double OfRunningEmpty(FlightPath path, in Budget budget) =>
        Of(path, budget, model.Spare(budget.Energy + model.Safety.Reserve - EmptyShare * model.Capacity));

    /// <summary>Whether a landing on the spot is safer than flying a path and the way to land after it.</summary>
    public bool IsHopeless(FlightPath path, in Budget budget)
    {
        if (!model.IsGuarded)
            return false;
        var endsOnGround = path.To < 0 || model.IsLandingSite(path.To);
        if (endsOnGround && path.Points.Count == 2 && path.Points[0].MetresTo(path.Points[1]) < OverheadMetres)
            return false;
        return Of(path, budget) >= AsGoodAsCertain && OfRunningEmpty(path, budget) > TooLikelyEmpty;
    }

    /// <summary>A path's risk, and that of making for a landing site at once, both by the same reckoning.</summary>
    public (double With, double Without) WithAndWithout(FlightPath path, in Budget budget)
    {
        var spare = model.Spare(budget.Energy);
        var forecast = SharedForecast(path, budget);
        var own = IsEnough(forecast) ? 0 : OwnRisk(path, spare);
        var shared = forecast?.Risk(spare) ?? 0;
        var risk = Math.Max(own, shared);
        if (risk == 0)
            return (0, 0);
        if (path.Start is { } here)
            return (risk, RetreatFrom(here, path.From, path.To, budget with { RiskLeft = 0 })?.Risk ?? 1);
        if (own >= shared)
            return (risk, model.RiskFrom(path.From, spare));
        if (LikeliestWay(path.From, budget.Energy) is not { } back)
            return (risk, 1);
        return (risk, budget.Belief.Forecast(model.ExposureOf(model.HopsThrough(path.From, back.Nodes))).Risk(spare));
    }

    /// <summary>The least energy above the reserve that keeps a path's risk in a limit; null if none does.</summary>
    public double? EnergyNeeded(FlightPath path, Budget budget, double limit)
    {
        var ways = model.WaysFrom(path.To).ToList();
        if (ways.Count == 0)
            return null;

        var forecast = SharedForecast(path, budget);
        if (IsEnough(forecast))
            return forecast!.Need(limit);

        var low = 0.0;
        var high = path.Cost.Max + ways.Min(way => way.WorstCost);
        while (high - low > RelativePrecision * high + AbsolutePrecision)
        {
            var middle = (low + high) / 2;
            if (OwnRisk(path, middle) > limit)
                low = middle;
            else
                high = middle;
        }
        return Math.Max(high, forecast?.Need(limit) ?? 0);
    }

    /// <summary>
    /// What some paths in a row and the way to land after them may cost; null if there is no such way.
    /// </summary>
    public CostForecast? Forecast(FlightPath[] paths, in Budget budget)
    {
        var end = paths[^1].To;
        if (end < 0)
            return budget.Belief.Forecast(model.ExposureOf(paths));
        if (LikeliestWay(end, budget.Energy - paths.Sum(path => path.Cost.Max)) is not { } way)
            return null;
        return budget.Belief.Forecast(model.ExposureOf(paths.Concat(model.HopsThrough(end, way.Nodes))));
    }

    /// <summary>The way from a node that is likeliest to be flown with an energy; null if there is none.</summary>
    public IWayToLand? LikeliestWay(int node, double energy)
    {
        var spare = model.Spare(energy);
        var ways = model.WaysFrom(node);
        if (ways.FirstOrDefault() is not { } cheapest)
            return null;
        return cheapest.Risk(spare) == 0 ? cheapest : Likeliest(ways, energy);
    }

    /// <summary>The way that the vehicle would take after a path, if that costs the most that it can.</summary>
    public IWayToLand? WayAfter(FlightPath path, double energy) => LikeliestWay(path.To, energy - path.Cost.Max);

    /// <summary>
    /// The likeliest way from a node to a landing site or, if asked for and the risk left pays for it, to a depot.
    /// Null if there is none.
    /// </summary>
    public Retreat? RetreatFrom(int node, Budget budget, bool prefersDepot)
    {
        var energy = budget.Energy;
        var likeliest = prefersDepot ? Likeliest(model.WaysFrom(node), energy) : LikeliestWay(node, energy);
        if (likeliest is null)
            return null;

        double RiskOf(IWayToLand way) => Of(way, node, budget);
        var leastRisk = RiskOf(likeliest);
        var affordable = Affordable(leastRisk, budget);
        var toDepot = prefersDepot
            ? model
                .WaysFrom(node)
                .Where(way => model.IsDepot(way.Site) && RiskOf(way) <= affordable)
                .MinBy(way => (RiskOf(way), way.Need(energy)))
            : null;
        var chosen = toDepot ?? likeliest;
        var risk = RiskOf(chosen);
        return new Retreat(
            chosen.Site,
            [.. model.HopsThrough(node, chosen.Nodes)],
            risk,
            Math.Max(0, risk - leastRisk)
        );
    }

    /// <summary>The same from between two nodes, and to a depot if the risk left pays for it.</summary>
    /// <param name="here">Where the vehicle is.</param>
    /// <param name="lastNode">The node that it last reached.</param>
    /// <param name="goal">The one that it has been making for.</param>
    /// <param name="budget">What it has.</param>
    /// <param name="isUsable">A further condition on the first path.</param>
    public Retreat? RetreatFrom(
        Whereabouts here,
        int lastNode,
        int goal,
        Budget budget,
        Func<FlightPath, bool>? isUsable = null
    )
    {
        IEnumerable<Option> OptionsOver(IEnumerable<int> nodes, int from) =>
            nodes
                .Select(node => node < 0 || EndsLeg(node) ? null : model.From(here, from, node))
                .Where(path => path is not null && isUsable?.Invoke(path) != false)
                .Select(path => OptionOf(path!, budget))
                .OfType<Option>();

        var position = here.Known.Position;
        int[] ends = [lastNode, goal];
        var sites = model.SitesNear(position);
        var options = OptionsOver(model.KeepsToEdges ? ends : sites.Union(ends), lastNode).ToList();
        bool IsAnyWithinLimit() => options.Exists(option => option.Risk <= model.Safety.MaxLossProbability);
        if (!IsAnyWithinLimit())
            options.AddRange(OptionsOver(sites.Union(model.NodesNear(position)), lastNode));

        // What is closed from a node says little of a vehicle that is by now nearer to the next.
        double? MetresTo(int node) => node < 0 ? null : model.PositionOf(node)?.MetresTo(position);
        if (!IsAnyWithinLimit() && !here.IsVague && MetresTo(goal) < MetresTo(lastNode))
            options.AddRange(OptionsOver(sites.Where(site => site != goal && !model.IsOpen(lastNode, site)), goal));
        if (options.MinBy(option => (option.Risk, option.RiskOfEmpty, option.Cost)) is not { } likeliest)
            return null;

        var affordable = Affordable(likeliest.Risk, budget);
        var toDepot = options.Where(option => model.IsDepot(option.Way.Site) && option.Risk <= affordable);
        var chosen = toDepot.MinBy(option => (option.Risk, option.Cost)) ?? likeliest;
        FlightPath[] paths = [chosen.First, .. model.HopsThrough(chosen.First.To, chosen.Way.Nodes)];
        return new Retreat(chosen.Way.Site, paths, chosen.Risk, chosen.Risk - likeliest.Risk);
    }

    /// <summary>A hop to a leg's end flies that leg, which is no way to land.</summary>
    private bool EndsLeg(int node) => model.Paths!.TwinOf(node) != node;

    private Option? OptionOf(FlightPath first, in Budget budget)
    {
        if (WayAfter(first, budget.Energy) is not { } way)
            return null;
        var risk = Of(first, budget);
        var riskOfEmpty = risk == 0 ? 0 : OfRunningEmpty(first, budget);
        return new Option(first, way, risk, riskOfEmpty, first.Cost.Mean + way.Need(double.MaxValue));
    }

    private double Affordable(double leastRisk, in Budget budget) =>
        Math.Min(leastRisk + budget.RiskLeft, model.Safety.MaxLossProbability);

    /// <summary>Where the reserve is beyond saving, what counts is not running out.</summary>
    private IWayToLand? Likeliest(IEnumerable<IWayToLand> ways, double energy) =>
        ways.MinBy(way =>
            (way.Risk(model.Spare(energy)), way.Risk(model.Spare(energy + model.Safety.Reserve)), way.Need(energy))
        );

    /// <summary>The risk of a way to land, by the same reckoning as that of a path.</summary>
    private double Of(IWayToLand way, int from, Budget budget)
    {
        var spare = model.Spare(budget.Energy);
        var own = way.Risk(spare);
        if (!budget.Belief.IsLearning || !way.Nodes.Any())
            return own;
        var forecast = budget.Belief.Forecast(model.ExposureOf(model.HopsThrough(from, way.Nodes)));
        return IsEnough(forecast) ? forecast.Risk(spare) : Math.Max(own, forecast.Risk(spare));
    }

    private double Of(FlightPath path, in Budget budget, double spare)
    {
        var forecast = SharedForecast(path, budget);
        var shared = forecast?.Risk(spare) ?? 0;
        return IsEnough(forecast) ? shared : Math.Max(OwnRisk(path, spare), shared);
    }

    /// <summary>
    /// Edges may have any distribution, of which a forecast knows only the variance and the worst case.
    /// </summary>
    private bool IsEnough(CostForecast? forecast) => forecast is not null && model.TurnsAnywhere;

    private CostForecast? SharedForecast(FlightPath path, in Budget budget) =>
        budget.Belief.IsLearning ? Forecast([path], budget) : null;

    /// <summary>The mean, over the path's cost rounded up, of the risk from its end.</summary>
    private double OwnRisk(FlightPath path, double spare)
    {
        Distribution cost = path.Cost;
        if (path.To < 0)
            return cost.Above(spare);

        var atWorst = model.RiskFrom(path.To, spare - cost.Max);
        if (atWorst == 0 || cost.IsConstant)
            return atWorst;

        // From the highest cost down, step by step, until the rest of the way is safe.
        var step = model.EnergyStep;
        var risk = 0.0;
        var chanceCounted = 0.0;
        var highestStep = Math.Ceiling((Math.Min(cost.Max, spare + step) - cost.Min) / step);
        for (var steps = highestStep; chanceCounted < 1; steps--)
        {
            var riskAfter = model.RiskFrom(path.To, spare - Math.Min(cost.Max, cost.Min + steps * step));
            if (riskAfter == 0)
                break;
            var chanceAbove = cost.Above(cost.Min + (steps - 1) * step);
            risk += (chanceAbove - chanceCounted) * riskAfter;
            chanceCounted = chanceAbove;
        }
        return Math.Clamp(risk, WayHome.LeastRisk, 1);
    }

    private sealed record Option(FlightPath First, IWayToLand Way, double Risk, double RiskOfEmpty, double Cost);
}

/// <summary>The guard's way to a landing site.</summary>
/// <param name="Site">Where it ends.</param>
/// <param name="Paths">Its hops; none if the vehicle is there.</param>
/// <param name="Risk">The chance of loss on it.</param>
/// <param name="Spends">What taking it in place of the likeliest way takes from the risk left.</param>
internal sealed record Retreat(int Site, FlightPath[] Paths, double Risk, double Spends);
