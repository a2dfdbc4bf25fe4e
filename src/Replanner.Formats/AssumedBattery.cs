using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats;

/// <summary>The figures of a vehicle whose file gives none. The flags override them later.</summary>
internal sealed class AssumedBattery(ImportOptions options)
{
    private const double DefaultCapacityWh = 100;
    private const double DefaultWhPerKm = 20;
    private const double DefaultUncertainty = 0.15;
    private const double DefaultCruiseSpeedMps = 10;
    private const double DefaultSharedUncertainty = 0.12;
    private const double DefaultWindUncertaintyMps = 2;
    private const double DefaultReservePercent = 20;

    private readonly List<string> _assumed = [];

    public double CapacityWh() => options.CapacityWh ?? Assume("--capacity-wh", DefaultCapacityWh);

    /// <param name="needsSpeed">False for a vehicle that states its speed outside its energy model.</param>
    public EnergyModel Model(bool needsSpeed = true)
    {
        var hasConsumption =
            options.WhPerKm is not null || options.Gives("--cruise-power-w") || options.Gives("--profile");
        var model = new EnergyModel
        {
            WhPerKm = Assume("--wh-per-km", DefaultWhPerKm, hasConsumption),
            Uncertainty = Assume("--uncertainty", DefaultUncertainty, options.Uncertainty is not null),
        };
        if (needsSpeed)
            model.CruiseSpeedMps = Assume("--cruise-speed", DefaultCruiseSpeedMps);
        model.SharedUncertainty = Assume("--shared-uncertainty", DefaultSharedUncertainty);
        model.WindUncertaintyMps = Assume("--wind-uncertainty", DefaultWindUncertaintyMps);
        return model;
    }

    public double ReserveWh(double capacityWh) =>
        Assume("--reserve-percent", DefaultReservePercent, options.ReservePercent is not null) * capacityWh / 100;

    /// <summary>Tells the user of each figure that was asked for here and that no flag overrides.</summary>
    public void AddNoteTo(List<string> notes)
    {
        if (_assumed.Count > 0)
            notes.Add($"assumed {string.Join(' ', _assumed.Distinct())}");
    }

    private double Assume(string flag, double value, bool isGiven = false)
    {
        if (!isGiven && !options.Gives(flag))
            _assumed.Add(Invariant($"{flag} {value}"));
        return value;
    }
}
