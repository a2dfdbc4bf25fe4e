using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>How a vehicle is built and how it behaves.</summary>
/// <param name="Id">The name it gives in hello.</param>
/// <param name="Start">Empty for one that comes from outside a grid.</param>
/// <param name="Model">Its mean costs and its speed.</param>
internal sealed record VehicleProfile(string Id, string Start, EnergyModel Model)
{
    private const double SecondsPerHour = 3600;
    private const double MetresPerKm = 1000;

    /// <summary>0 if its energy is not modelled.</summary>
    public double CapacityWh { get; init; }

    public double StartWh { get; init; }

    /// <summary>Its real costs over the model's, in all hops alike.</summary>
    public double SharedFactor { get; init; } = 1;

    /// <summary>Seconds between samples: 0 for every step of the world, and infinite for never.</summary>
    public double SampleSeconds { get; init; }

    public bool StampsSamples { get; init; }

    public SampleContent Content { get; init; }

    /// <summary>How long it hovers without a link before it flies its way home; infinite for never.</summary>
    public double PatienceSeconds { get; init; }

    public bool HasBattery => CapacityWh > 0;

    public bool SendsSamples => double.IsFinite(SampleSeconds);

    public double CruiseWhPerSecond => Model.WhPerKm * Model.CruiseSpeedMps / MetresPerKm;

    public double HoverWhPerSecond => Model.HasHoverPowerW ? Model.HoverPowerW / SecondsPerHour : CruiseWhPerSecond;

    /// <summary>The model as a spec states it.</summary>
    public EnergyModel? StatedModel => HasBattery ? Model : null;
}

internal enum SampleContent
{
    PositionAndEnergy,

    /// <summary>Each in a sample of its own, one just after the other.</summary>
    EnergyThenPosition,

    /// <summary>Its energy is in its completions alone.</summary>
    PositionOnly,
}
