using System.CommandLine;
using Replanner.Planning;
using Replanner.Vehicles.Bridge;

namespace Replanner.Cli.Commands;

/// <summary>The flags that say what a bridge may do.</summary>
internal sealed class PilotFlags
{
    private static readonly BridgeOptions Default = new();

    private readonly Option<bool> _engage = new("--engage")
    {
        Description = "Command the vehicle. Without this it only watches and advises",
    };
    private readonly Option<bool> _launch = new("--arm")
    {
        Description = "Once engaged, also arm the vehicle and take off, at the start and after each recharge",
    };
    private readonly Option<double?> _altitude = Flags.Number(
        "--altitude-m",
        "N",
        $"Above home, where the mission gives none [default: {Default.Altitude}]"
    );
    private readonly Option<double?> _radius = Flags.Number(
        "--arrival-radius-m",
        "N",
        $"How near counts as there [default: {Default.ArrivalRadius}]"
    );
    private readonly Option<double?> _delay = Flags.Number(
        "--launch-delay",
        "SECONDS",
        $"Between the warning and arming [default: {Default.LaunchDelay}]"
    );
    private readonly Option<double?> _settle = Flags.Number(
        "--charge-settle",
        "SECONDS",
        $"With no rise for so long, charging is over [default: {Default.ChargeSettle}]"
    );

    public PilotFlags(Command command)
    {
        foreach (var option in (Option[])[_engage, _launch, _altitude, _radius, _delay, _settle])
            command.Add(option);
    }

    public bool Engages(ParseResult parsed) => parsed.GetValue(_engage);

    public BridgeOptions Read(ParseResult parsed) =>
        new()
        {
            MayLaunch = parsed.GetValue(_launch),
            Altitude = Require.Between(parsed.GetValue(_altitude) ?? Default.Altitude, 2, 5000, _altitude.Name),
            ArrivalRadius = Require.Between(parsed.GetValue(_radius) ?? Default.ArrivalRadius, 0.2, 100, _radius.Name),
            LaunchDelay = Require.Between(parsed.GetValue(_delay) ?? Default.LaunchDelay, 0, 3600, _delay.Name),
            ChargeSettle = Require.Between(parsed.GetValue(_settle) ?? Default.ChargeSettle, 1, 86400, _settle.Name),
        };
}
