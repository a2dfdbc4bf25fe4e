namespace Replanner.Missions.Guard;

/// <summary>
/// Judges every path that a vehicle is to fly, whatever the kind of mission and whoever asked for it.
/// </summary>
internal sealed class SafetyGuard
{
    private readonly IPathRule[] _rules;
    private readonly Lazy<SafetyGuard?> _forEmergencies;

    public SafetyGuard(TravelModel model)
    {
        Model = model;
        Risks = new RiskAssessor(model);
        Fence = new FenceRule(model);
        Clearances = new Clearances(model, Risks);
        _rules = [new EnergyRule(model, Risks, Clearances), Fence];
        _forEmergencies = new(
            () => model.ForEmergencies is { } anywhere ? new SafetyGuard(anywhere) : null,
            LazyThreadSafetyMode.PublicationOnly
        );
    }

    public TravelModel Model { get; }

    public RiskAssessor Risks { get; }

    public Clearances Clearances { get; }

    public FenceRule Fence { get; }

    /// <summary>The guard whose ways lead to every landing site; null if this one's do.</summary>
    public SafetyGuard? ForEmergencies => _forEmergencies.Value;

    /// <summary>The verdict on a path to a node, or on there being none. The first rule that objects decides.</summary>
    public Verdict Judge(FlightPath? path, int to, in Budget budget)
    {
        var verdict = new Verdict(to, budget.Energy, Model.Safety.Reserve);
        if (path is null)
            return verdict with { Objection = Objection.NoWay, Risk = 1 };

        foreach (var rule in _rules)
        {
            verdict = rule.Apply(verdict, path, budget);
            if (!verdict.IsAllowed)
                break;
        }
        return verdict;
    }

    public Verdict Judge(int from, int to, in Budget budget) => Judge(Model.Between(from, to), to, budget);

    /// <summary>
    /// The verdict on going on with a path that has been paid for. Bad luck spends nothing, but a vehicle that it has
    /// put past the limit goes nowhere but home.
    /// </summary>
    public Verdict Review(FlightPath rest, Budget budget)
    {
        var limit = Model.Safety.MaxLossProbability;
        var risk = Model.IsGuarded ? Risks.Of(rest, budget) : 0;
        return new Verdict(rest.To, budget.Energy, Model.Safety.Reserve)
        {
            Risk = risk,
            Objection = risk > limit ? Objection.Energy : Objection.None,
            FindEnergyNeeded = () => Risks.EnergyNeeded(rest, budget, limit),
        };
    }

    /// <summary>The same for a path whose last metres may still be unpaid. Its verdict may spend.</summary>
    public Verdict Review(FlightPath rest, Budget budget, double unclearedMetres)
    {
        if (unclearedMetres == 0)
        {
            var whole = Review(rest, budget);
            if (whole.IsAllowed || budget.StrideMetres is null || !Clearances.AppliesTo(rest))
                return whole;
        }

        var verdict = new Verdict(rest.To, budget.Energy, Model.Safety.Reserve);
        var clearedMetres = rest.Metres - unclearedMetres;
        if (unclearedMetres > 0 && clearedMetres > budget.StrideMetres)
            return verdict with { UnclearedMetres = unclearedMetres };
        return Clearances.Judge(verdict, rest, budget, clearedMetres);
    }
}

/// <summary>One of the things that a path must keep to.</summary>
internal interface IPathRule
{
    /// <summary>The verdict so far, with this rule's findings and any objection.</summary>
    Verdict Apply(Verdict verdict, FlightPath path, Budget budget);
}

internal enum Objection
{
    None,

    /// <summary>The hop is closed, or the fence leaves no path.</summary>
    NoWay,

    /// <summary>The path and the way to land after it are too likely to lose the vehicle.</summary>
    Energy,

    /// <summary>From somewhere that the vehicle may be, the path would cross a zone.</summary>
    UnknownPosition,
}

/// <summary>The guard's judgement of a path.</summary>
/// <param name="To">Where the path leads.</param>
/// <param name="Energy">What the vehicle has.</param>
/// <param name="Reserve">What of that must stay unused.</param>
internal readonly record struct Verdict(int To, double Energy, double Reserve)
{
    public Objection Objection { get; init; }

    /// <summary>The chance of loss if the vehicle flies the path and then makes for a landing site.</summary>
    public double Risk { get; init; }

    /// <summary>What the path takes from the risk left.</summary>
    public double Spends { get; init; }

    /// <summary>How much of the path, from its end, is not paid for, and must be judged before it is flown.</summary>
    public double UnclearedMetres { get; init; }

    /// <summary>What would have been enough, above the reserve. Worked out only for those who ask.</summary>
    public Func<double?>? FindEnergyNeeded { get; init; }

    public bool IsAllowed => Objection == Objection.None;
}
