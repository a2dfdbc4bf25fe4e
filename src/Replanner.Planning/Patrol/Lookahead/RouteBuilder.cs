using System.Runtime.InteropServices;

namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>Spells a tour out hop by hop, with its laps, and with the energies below which the first sortie should not go on.</summary>
internal static class RouteBuilder
{
    public static Route Build(Outlook outlook, Appraiser appraiser, Tour tour, in Situation situation)
    {
        var (graph, sorties, edges) = (situation.Graph, new List<Sortie>(), new List<int>());
        var (costs, gains) = (graph.Costs(Estimate.Mean), graph.Gains(Estimate.Mean));
        appraiser.Appraise(tour, sorties);

        var (energy, flown, limits) = (situation.Energy, 0, Array.Empty<double>());
        void FlyAtMeans()
        {
            for (; flown < edges.Count; flown++)
            {
                energy = Math.Min(
                    graph.Capacity,
                    Math.Max(0, energy - costs[edges[flown]]) + gains[graph.Head[edges[flown]]]
                );
            }
        }

        foreach (var sortie in sorties)
        {
            for (
                var lap = 0;
                lap < Station.MostLaps && energy < Math.Min(graph.Capacity, sortie.Departure.Wanted + graph.Reserve);
                lap++
            )
            {
                edges.AddRange(outlook.Stations[tour.Places[sortie.Start]]!.Lap);
                FlyAtMeans();
            }

            // Every recharge brings a new search, so only a sortie that starts now needs limits.
            var (startsNow, lastTarget) = (edges.Count == 0, 0);
            for (var position = sortie.Start + 1; position <= sortie.End; position++)
            {
                outlook.AddEdges(tour.Places[position - 1], tour.Places[position], edges);
                lastTarget = tour.IsTarget(position) ? edges.Count : lastTarget;
            }
            limits = startsNow ? Limits(outlook, edges, lastTarget, sortie.Gamble) : limits;
            FlyAtMeans();
        }

        var route = Route.Along(CollectionsMarshal.AsSpan(edges), situation, RouteMode.Normal);
        return route with
        {
            Steps =
            [
                .. route.Steps.Select(
                    (step, i) =>
                        i == edges.Count ? step with { Departure = step.Arrival }
                        : i > 0 && i <= limits.Length
                            ? step with
                            {
                                TurnBackBelow = Math.Max(0, limits[i - 1] + graph.Reserve),
                            }
                        : step
                ),
            ],
            IsWholeMission = outlook.Atlas.IsWhole,
            Attempts = (int)
                sorties
                    .Take(3)
                    .Max(sortie =>
                        sortie.Gamble?.AttemptsAt(outlook.Full - tour.LoadBetween(sortie.Start, sortie.End).Mean) ?? 1
                    ),
        };
    }

    /// <summary>For each node after the first and before the last, the least energy above the reserve with which to go on.</summary>
    private static double[] Limits(Outlook outlook, List<int> edges, int lastTarget, Gamble? gamble)
    {
        var (limits, rest) = (new double[Math.Max(0, edges.Count - 1)], default(Load));
        for (var i = limits.Length - 1; i >= 0; i--)
        {
            rest += outlook.Atlas.AsPlanned(outlook.Atlas.Graph.LoadOf(edges[i + 1]));
            limits[i] =
                gamble is not null ? rest.Mean + gamble.GoOnFrom[i]
                : i + 1 < lastTarget ? rest.Need(outlook.Deviations)
                : double.NegativeInfinity;
        }
        return limits;
    }
}
