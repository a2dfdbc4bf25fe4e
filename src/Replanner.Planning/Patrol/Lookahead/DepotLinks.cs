namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>Where a vehicle can get from a depot, by legs to near depots that a battery covers on average.</summary>
internal sealed class DepotLinks(PlanningContext context)
{
    private readonly Dictionary<(int From, int To), bool> _known = [];

    public bool Leads(int depot, int place)
    {
        if (!_known.TryGetValue((depot, place), out var leads))
        {
            leads = ReachedFrom(depot).Any(reached => reached == place || IsLinked(reached, place));
            _known[(depot, place)] = leads;
        }
        return leads;
    }

    private bool IsLinked(int from, int to) => context.Leg(from, to).Mean < context.Full;

    private IEnumerable<int> ReachedFrom(int depot)
    {
        HashSet<int> seen = [depot];
        var queue = new Queue<int>(seen);
        while (queue.TryDequeue(out var from))
        {
            yield return from;
            foreach (var next in context.Matrix.DepotsNear(from))
            {
                if (IsLinked(from, next) && seen.Add(next))
                    queue.Enqueue(next);
            }
        }
    }
}
