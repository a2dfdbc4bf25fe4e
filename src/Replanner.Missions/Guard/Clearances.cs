using Replanner.Planning.Patrol.FreeFlight;

namespace Replanner.Missions.Guard;

/// <summary>
/// Lets a vehicle that sends samples fly a hop piece by piece. It is cleared, and pays, only up to a point that lies at
/// least a stride ahead, so a sample comes before it is there. That sample moves the point on, or turns the vehicle.
/// <para>
/// The argument of <see cref="EnergyRule"/> holds with R the chance of loss if the vehicle flew to the cleared point
/// and made for a haven from there, and Q the same for the new point.
/// </para>
/// </summary>
internal sealed class Clearances(TravelModel model, RiskAssessor risks)
{
    // The point is put so many strides ahead, so that not every sample has to move it.
    private const double StridesCleared = 1.25;

    // A little more energy makes a way much safer, so it costs little to keep half of the risk for later sorties.
    private const double ShareOfRiskLeft = 0.5;

    // If the samples stop, the vehicle flies the whole hop and its way home. That may take its reserve, but must not be
    // likelier than this to empty its battery.
    private const double MostRiskIfUnheard = 0.05;

    private const int HavensWeighed = 3;

    /// <summary>The risk that the way back from one hop may have.</summary>
    public static double Allowance(in Budget budget) => ShareOfRiskLeft * budget.RiskLeft;

    /// <summary>
    /// Whether a path may be cleared in pieces. One to a haven only may if there is another to turn to.
    /// </summary>
    public bool AppliesTo(FlightPath path) =>
        model.TurnsAnywhere && path.To >= 0 && HavensToTurnTo(path, path.Points[0]).Any();

    /// <summary>The verdict on the next piece of a path.</summary>
    /// <param name="verdict">So far.</param>
    /// <param name="path">From where the vehicle is.</param>
    /// <param name="budget">What it has. With no stride, the piece is all of the path.</param>
    /// <param name="clearedMetres">How much of the path has been paid for.</param>
    public Verdict Judge(Verdict verdict, FlightPath path, Budget budget, double clearedMetres)
    {
        var spare = model.Spare(budget.Energy);
        var whole = risks.Forecast([path], budget);
        var wholeRisk = whole?.Risk(spare) ?? 1;
        if (wholeRisk == 0)
            return verdict;

        var riskNow = Math.Min(wholeRisk, RiskOfTurningAfter(clearedMetres, path, budget));
        var allowed = Math.Min(riskNow + Allowance(budget), model.Safety.MaxLossProbability);
        var metres = StridesCleared * (budget.StrideMetres ?? double.PositiveInfinity);
        var pieceRisk = RiskOfTurningAfter(metres, path, budget);
        var isInPieces = pieceRisk < wholeRisk && risks.OfRunningEmpty(path, budget) <= MostRiskIfUnheard;
        var risk = isInPieces ? pieceRisk : wholeRisk;
        return verdict with
        {
            Objection = risk > allowed ? Objection.Energy : Objection.None,
            Risk = risk,
            Spends = Math.Max(0, risk - riskNow),
            UnclearedMetres = isInPieces ? path.Metres - metres : 0,
            FindEnergyNeeded = () => whole?.Need(allowed),
        };
    }

    /// <summary>The chance of loss if the vehicle flies so much of a path, and then makes for a haven.</summary>
    /// <returns>1 if the path is no longer than that.</returns>
    public double RiskOfTurningAfter(double metres, FlightPath path, Budget budget)
    {
        if (metres >= path.Metres)
            return 1;

        // Where along the path it climbs is not known, so the piece bears all the costs that are not for distance.
        var points = Beginning(path.Courses, Math.Max(0, metres));
        var otherCosts = metres > 0 ? path.FixedCost - model.Paths!.FixedCost(path.From, points) : 0;
        var piece = model.Along(path.From, points, otherCosts);
        var turningPoint = Whereabouts.At(points[^1]);
        var least = 1.0;
        foreach (var haven in HavensToTurnTo(path, turningPoint.Known))
        {
            if (least > 0 && model.From(turningPoint, path.From, haven) is { } back)
                least = Math.Min(least, risks.Forecast([piece, back], budget)?.Risk(model.Spare(budget.Energy)) ?? 1);
        }
        return least;
    }

    private IEnumerable<int> HavensToTurnTo(FlightPath path, WayPoint from) =>
        model.SitesNear(from.Position).Where(haven => haven != path.To).Take(HavensWeighed);

    private List<WayPoint> Beginning(IReadOnlyList<WayPoint> line, double metres)
    {
        List<WayPoint> points = [line[0]];
        foreach (var next in line.Skip(1))
        {
            var length = points[^1].MetresTo(next);
            if (length > metres)
            {
                var end = model.Paths!.PointAt(points[^1].Position.Towards(next.Position, metres / length));
                return [.. points, end with { Speed = next.Speed }];
            }
            points.Add(next);
            metres -= length;
        }
        return points;
    }
}
