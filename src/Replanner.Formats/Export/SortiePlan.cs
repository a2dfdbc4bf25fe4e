using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Export;

/// <summary>
/// The plan of a search, coverage, recon or assignment in the form of a patrol's: each route runs from the ground to
/// the ground, and has recharge steps. The daemon decides those in flight, but a file must have them beforehand.
/// </summary>
internal sealed class SortiePlan
{
    private readonly MissionDefinition _definition;
    private readonly List<string> _shortfalls = [];
    private readonly List<string> _cuts = [];

    public SortiePlan(MissionDefinition definition, Plan plan)
    {
        _definition = definition;
        Plan = plan.Clone();
        foreach (var route in Plan.Routes)
        {
            if (PlannedFlight.Of(definition, route) is { } flight)
                Rewrite(route, flight);
        }
    }

    public Plan Plan { get; }

    /// <summary>Each route that was cut, and each sortie that its battery does not last.</summary>
    public IEnumerable<string> Notes => _cuts.Concat(_shortfalls);

    /// <summary>For files that an autopilot will fly with no guard.</summary>
    public void RequireThatBatteriesLast()
    {
        if (_shortfalls.Count == 0)
            return;
        throw new InvalidInputException(
            "export",
            $"{string.Join("; ", _shortfalls)}. An autopilot would not turn back in time; "
                + "give it more energy, or fly the mission under the daemon"
        );
    }

    private void Rewrite(Route route, PlannedFlight flight)
    {
        var sorties = SortieSplitter.Split(flight, mayLeaveRoute: _definition.Problem!.ResumesRoutes);
        if (sorties.Count > 1)
        {
            _cuts.Add(
                $"the route of {route.VehicleId} is cut into {sorties.Count} sorties; recharge fully between them"
            );
        }

        route.Steps.Clear();
        route.Steps.Add(new RouteStep { NodeId = IdOf(sorties[0][0]) });
        foreach (var (i, sortie) in sorties.Index())
        {
            if (i > 0)
                route.Steps[^1].RechargedEnergy = flight.Aircraft.Capacity;
            foreach (var (from, to) in sortie.Zip(sortie.Skip(1)))
                route.Steps.Add(Step(flight, from, to));

            var usable = i == 0 ? flight.UsableEnergy : flight.Model.Spare(flight.Aircraft.Capacity);
            var needed = flight.Aircraft.HasBattery ? flight.MeanEnergy(sortie) : 0;
            if (needed > 0 && needed > usable)
            {
                _shortfalls.Add(
                    Invariant($"sortie {i + 1} of {route.VehicleId} needs {needed:0.0} Wh, ")
                        + Invariant($"and its battery has {Math.Max(0, usable):0.0} Wh to use")
                );
            }
        }
    }

    private RouteStep Step(PlannedFlight flight, FlightStop from, FlightStop to)
    {
        // With no path to follow, the writers would draw a straight line.
        if (flight.Hop(from.Node, to) is null)
            throw new InvalidInputException("export", $"the fence leaves no way from {IdOf(from)} to {IdOf(to)}");
        return new RouteStep { NodeId = IdOf(to), Via = { flight.Via(from.Node, to.Node) } };
    }

    private string IdOf(FlightStop stop) => _definition.Mission.NodeId(stop.Node);
}
