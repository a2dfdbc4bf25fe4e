namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// A quick guess at what a sortie that needs luck costs beyond its energy. It only proposes tours; the appraiser judges them.
/// </summary>
/// <param name="Outlook">The search.</param>
/// <param name="Daring">Standard deviations added to every margin. Varied at random, so that the guess's errors do not repeat.</param>
internal readonly record struct LuckGuess(Outlook Outlook, double Daring)
{
    // Gambles are slow to work out, so long ones are proposed only where nothing routine would do.
    public const int MostHopsWithoutNeed = 20;

    /// <param name="load">The sortie's.</param>
    /// <param name="energy">What it sets out with.</param>
    /// <param name="isNeeded">Whether it has a hard target, or just gets the vehicle to a depot.</param>
    /// <param name="endsOpen">Whether it is an expendable vehicle's last.</param>
    public double Of(in Load load, double energy, bool isNeeded, bool endsOpen)
    {
        if (
            load.Variance <= 0
            || (!isNeeded && load.Hops > MostHopsWithoutNeed)
            || (!Outlook.MayGamble && load.Mean >= energy)
        )
        {
            return double.PositiveInfinity;
        }

        var margin = (energy - load.Mean) / load.Deviation + Daring;
        if (margin < (endsOpen ? -3 : -1))
            return double.PositiveInfinity;

        // Each standard deviation less takes several times as many attempts; a last sortie may instead miss its last target.
        var attempts = Outlook.EnergyPrice * Outlook.Full * Math.Exp(3 - 2 * margin);
        return endsOpen
            ? Math.Min(attempts, Outlook.TotalReward / Outlook.Targets.Length * Gaussian.Above(margin + 1))
            : attempts;
    }
}
