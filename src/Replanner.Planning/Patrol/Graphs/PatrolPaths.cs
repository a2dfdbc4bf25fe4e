using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Planning.Patrol.Graphs;

/// <summary>One vehicle's paths in a patrol in free flight, and the parts of a hop's cost.</summary>
internal sealed class PatrolPaths(PatrolProblem problem, PatrolVehicle vehicle, PatrolGround ground)
    : FlightPaths(ground.Origin, ground.Airspace, vehicle.EnergyModel!)
{
    public PatrolGround Ground => ground;

    public override WayPoint PointOf(int node) => ground.PointOf(node);

    public override bool LandsAt(int node) => vehicle.IsPad(node) || problem.Nodes[node].IsLandingSite;

    public override bool IsFencedOff(int node) => Airspace is not null && ground.IsFencedOff(node, LandsAt(node));

    public override bool MayEndAt(int node) => !ground.IsShut(node) && !IsFencedOff(node);

    public override double HoldSecondsAt(int node) => problem.Nodes[node].HoldSeconds;

    /// <summary>What every hop from a node costs there.</summary>
    public double DepartureCost(int node) => TakeOffCost(node);

    /// <summary>What climbing and flying up to a hop's entry cost; null if there is no way.</summary>
    public double? ApproachCost(int from, int to, Wind wind)
    {
        var entry = TwinOf(to);
        var turns = Airspace is null ? [] : Airspace.Turns(AccessOf(from), AccessOf(entry));
        if (turns is null)
            return null;

        var cost = Math.Max(0, HeightOf(entry) - HeightOf(from)) * Model.ClimbWhPerMetre;
        cost += LiftBetween(from, entry).CostBy(Model);
        if (turns.Count > 0 && Model.StopSeconds > 0)
            cost += Model.HoverCost(SecondsLostInTurns([PointOf(from), .. turns.Select(TurnAt), PointOf(entry)]));

        var point = ground.PointOf(from);
        for (var i = 0; i < turns.Count; i++)
        {
            var turn = TurnAt(turns[i]);
            cost += Cost(point, turn, wind);
            point = turn;
        }
        return cost + Cost(point, ground.PointOf(entry), wind);
    }

    /// <summary>What every hop to a node costs from its entry on: a leg, hovering and landing.</summary>
    public double ArrivalCost(int node, Wind wind)
    {
        var nodes = LegTo(node) ?? (ReadOnlySpan<int>)[node];
        var cost = CostAtNodes(nodes[0], nodes) + LandingCost(node);
        for (var i = 1; i < nodes.Length; i++)
        {
            var next = ground.PointOf(nodes[i]) with { Speed = SpeedBetween(nodes[i - 1], nodes[i]) };
            cost += Cost(ground.PointOf(nodes[i - 1]), next, wind);
        }
        return cost;
    }

    /// <summary>The author has seen the way along a leg, and that from one target to the next in the list.</summary>
    public override Lift LiftBetween(int from, int entry)
    {
        if (from < 0 || entry < 0)
            return default;
        var up = problem.Nodes[from].MetresBelowTransit;
        var down = problem.Nodes[entry].MetresBelowTransit;
        if (up + down == 0)
            return default;

        // Taking off and landing are paid for as such.
        if (LandsAt(from) || LandsAt(entry))
        {
            up = LandsAt(from) ? 0 : up;
            down = LandsAt(entry) ? 0 : down;
            return new Lift(up, down, Extra: up + down);
        }
        var isAuthors = Math.Abs(from - entry) <= 1 || ground.AreOnOneLeg(from, entry);
        return isAuthors ? default : new Lift(up, down, Extra: Math.Min(up, down));
    }

    protected override double SpeedBetween(int from, int to) => ground.SpeedBetween(from, to);

    protected override Airspace.Access AccessOf(int node) => ground.AccessOf(node);

    protected override double HeightOf(int node) => problem.Nodes[node].Height;

    protected override bool TakesOffAt(int node) => node == vehicle.Start || problem.Nodes[node].Recharge is not null;

    protected override int[]? LegTo(int node) => ground.LegTo(node);
}
