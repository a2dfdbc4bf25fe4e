using Replanner.Api;
using Replanner.Formats;
using Replanner.Formats.Json;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Cli.Commands;

/// <summary>A vehicle profile, which stands for the flags that set its figures.</summary>
internal static class ProfileFile
{
    public static VehicleProfile Read(string path)
    {
        var profile = MessageJson.Read<VehicleProfile>(SourceFile.Read(path, notes: []));
        profile.EnergyModel ??= new EnergyModel();
        try
        {
            Require.NonNegative(profile.Capacity, "capacity");
            Require.NonNegative(profile.EnergyModel.WhPerKm, "energyModel.whPerKm");
            Fields.Under("energyModel", () => EnergyModelReader.Read(profile.EnergyModel, isFreeFlight: false));
        }
        catch (InvalidInputException fault)
        {
            throw fault.Under($"{path}: ");
        }
        return profile;
    }

    /// <summary>The numbers that a profile gives, by the names of their flags.</summary>
    public static OrderedDictionary<string, double> NumbersOf(VehicleProfile profile)
    {
        var model = profile.EnergyModel;
        (string Flag, double Value)[] numbers =
        [
            ("--capacity-wh", profile.Capacity),
            ("--wh-per-km", model.WhPerKm),
            ("--cruise-power-w", model.CruisePowerW),
            ("--cruise-speed", model.CruiseSpeedMps),
            ("--hover-power-w", model.HoverPowerW),
            ("--climb-wh-per-m", model.ClimbWhPerM),
            ("--take-off-wh", model.TakeOffWh),
            ("--landing-wh", model.LandingWh),
            ("--acceleration", model.AccelerationMps2),
            ("--max-airspeed", model.MaxAirspeedMps),
            ("--recharge-seconds", model.RechargeSeconds),
            ("--uncertainty", model.Uncertainty),
            ("--shared-uncertainty", model.SharedUncertainty),
            ("--wind-uncertainty", model.WindUncertaintyMps),
        ];
        return new(
            numbers.Where(number => number.Value > 0).Select(number => KeyValuePair.Create(number.Flag, number.Value))
        );
    }

    /// <summary>As --speed-held takes it; null if the profile does not say.</summary>
    public static string? SpeedHeldOf(VehicleProfile profile) =>
        profile.EnergyModel.SpeedHeld switch
        {
            SpeedHeld.Air => "air",
            SpeedHeld.Ground => "ground",
            _ => null,
        };
}
