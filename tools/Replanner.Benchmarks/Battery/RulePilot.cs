namespace Replanner.Benchmarks.Battery;

/// <summary>
/// Flies by a rule: it packs what is left into sorties before every take-off, flies the nearest, and turns back in
/// mid-hop at its point of no return.
/// </summary>
internal sealed class RulePilot(Site site, Aircraft aircraft, IRule rule)
{
    // A target is given up once so many sorties have been turned back on the way straight to it.
    private const int MostTries = 2;

    private readonly List<Point> _left = [.. site.Targets];
    private readonly List<Point> _triedInVain = [];

    public Outcome Fly()
    {
        while (!aircraft.IsEmpty && NextSortie() is { } sortie)
        {
            if (aircraft.Seconds > 0)
                aircraft.SwapBattery();
            foreach (var target in sortie)
            {
                if (!FlyTo(target, mayTurn: true))
                {
                    if (target == sortie[0])
                        _triedInVain.Add(target);
                    break;
                }
                _left.Remove(target);
            }
            FlyTo(default, mayTurn: false);
        }
        return Outcome.Of(site, aircraft, visited: site.Targets.Length - _left.Count);
    }

    private List<Point>? NextSortie()
    {
        var wanted = _left.Where(target => _triedInVain.Count(tried => tried == target) < MostTries);
        var sorties = new Savings(rule.Expected, rule.HomeFactor, site.UsableWh).Pack(wanted);
        return sorties.MinBy(sortie => sortie.Max(target => target.Length));
    }

    private bool FlyTo(Point goal, bool mayTurn)
    {
        var from = aircraft.Position;
        var gaugeBefore = aircraft.Gauge;
        var isThere = false;
        aircraft.BeginHop();
        while (!isThere && !aircraft.IsEmpty && (!mayTurn || MayGoOn(goal)))
            isThere = aircraft.FlyTowards(goal);
        rule.Learn(aircraft.Position - from, gaugeBefore - aircraft.Gauge);
        return isThere && !aircraft.IsEmpty;
    }

    private bool MayGoOn(Point goal)
    {
        var rest = goal - aircraft.Position;
        var stride = aircraft.SampleGapSeconds * Site.SpeedMps;
        var step = rest.Length <= stride ? rest : stride / rest.Length * rest;
        return rule.IsEnough(aircraft.Gauge - site.ReserveWh, step, -1 * (aircraft.Position + step));
    }
}
