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

    public PilotFlags(Command command) => Flags.AddTo(command, _engage, _launch, _altitude, _radius, _delay, _settle);

    public bool Engages(ParseResult parsed) => parsed.GetValue(_engage);

    public BridgeOptions Read(ParseResult parsed)
    {
        double Value(Option<double?> flag, double otherwise, double least, double most) =>
            Require.Between(parsed.GetValue(flag) ?? otherwise, least, most, flag.Name);
        return new()
        {
            MayLaunch = parsed.GetValue(_launch),
            Altitude = Value(_altitude, Default.Altitude, least: 2, most: 5000),
            ArrivalRadius = Value(_radius, Default.ArrivalRadius, least: 0.2, most: 100),
            LaunchDelay = Value(_delay, Default.LaunchDelay, least: 0, most: TimeSpan.SecondsPerHour),
            ChargeSettle = Value(_settle, Default.ChargeSettle, least: 1, most: TimeSpan.SecondsPerDay),
        };
    }
}
