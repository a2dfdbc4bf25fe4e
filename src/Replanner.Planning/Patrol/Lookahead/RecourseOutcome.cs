using System.Runtime.Intrinsics;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>What to expect of the rest of a risky trip. One vector, so that averaging is one operation.</summary>
internal readonly struct RecourseOutcome
{
    private readonly Vector256<double> _values;

    public RecourseOutcome(double cost, double turnBackProbability, double lossProbability, double endProbability) =>
        _values = Vector256.Create(cost, turnBackProbability, lossProbability, endProbability);

    private RecourseOutcome(Vector256<double> values) => _values = values;

    /// <summary>The expected cost, apart from that of a retry.</summary>
    public double Cost => _values[0];

    public double TurnBackProbability => _values[1];

    public double LossProbability => _values[2];

    /// <summary>The chance that the mission ends on this trip, by a loss or by a landing for good.</summary>
    public double EndProbability => _values[3];

    public static RecourseOutcome operator +(RecourseOutcome a, RecourseOutcome b) => new(a._values + b._values);

    public static RecourseOutcome operator -(RecourseOutcome a, RecourseOutcome b) => new(a._values - b._values);

    public static RecourseOutcome operator *(RecourseOutcome outcome, double weight) => new(outcome._values * weight);

    /// <summary>The expected cost, where turning back is followed by a retry that costs so much.</summary>
    public double CostWith(double retryCost) => Cost + TurnBackProbability * retryCost;
}
