namespace Replanner.Planning;

/// <summary>
/// How long the making of a first answer goes on. Unlike a search it does a little work however late it is, so that
/// the shortest time limit still gives a plan worth flying. Work is in the units of <see cref="Effort"/>.
/// </summary>
/// <param name="deadline">When it should end.</param>
/// <param name="mostWork">Where it ends even with time left.</param>
internal sealed class Grace(Deadline deadline, double mostWork = double.PositiveInfinity)
{
    private const double LeastWork = 2e4;

    private double _work;

    public bool IsSpent => _work > mostWork || (_work > LeastWork && deadline.HasPassed);

    public void Spend(double work) => _work += work;
}
