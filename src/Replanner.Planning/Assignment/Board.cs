using System.Collections.Immutable;
using Replanner.Planning.Fleet;

namespace Replanner.Planning.Assignment;

/// <summary>An assignment as it stands: the sites still to be watched, and the vehicles that can.</summary>
internal sealed class Board
{
    private const double Shut = 1e15,
        Slack = Place.Slack;

    private readonly FleetSituation _situation;
    private readonly ImmutableArray<Step>[] _pasts;
    private readonly int[] _unserved;
    private readonly Sortie?[] _alone;

    public Board(AssignmentProblem problem, FleetSituation situation)
    {
        var places = problem.Places;
        (Problem, _situation) = (problem, situation);
        Metres = [.. places.Select(from => places.Select(to => from.Position.MetresTo(to.Position)).ToArray())];
        Centres =
        [
            .. places.Select(
                (_, site) =>
                    problem
                        .Sites.Where(centre => Metres[site][centre] <= problem.SensorRadius)
                        .OrderBy(centre => (Metres[site][centre], centre != site))
                        .ToArray()
            ),
        ];
        foreach (var hop in situation.Blocked)
            Metres[hop.From][hop.To] = Shut;
        Turns =
        [
            .. places.Select(
                (place, site) =>
                    place
                        .Windows.Where(window => window.Close - window.Open >= place.Dwell)
                        .Select(window => new Turn(
                            site,
                            new Stretch(place.Dwell, window.Open + place.Dwell, window.Close - place.Dwell)
                        ))
                        .ToArray()
            ),
        ];

        // An orbit that is under way no longer serves a site whose window has moved.
        bool Holds(Watch watch) => places[watch.Node].IsOpen(watch.From, watch.Until);
        _pasts =
        [
            .. situation.Tracks.Select(track =>
                track.Fixed > track.Done && track.Past[^1] is { Orbit: { } orbit } step
                    ? track.Past.SetItem(
                        track.Fixed - 1,
                        step with
                        {
                            Orbit = orbit with { Watches = orbit.Watches.RemoveAll(watch => !Holds(watch)) },
                        }
                    )
                    : track.Past
            ),
        ];
        _unserved = [.. problem.Sites.Except(problem.Achieved([.. _pasts]).Visited)];
        Vehicles =
        [
            .. situation
                .Tracks.Index()
                .Where(track =>
                    !track.Item.IsOut
                    && (track.Item.Fixed == 1 || problem.WayHome(track.Index, track.Item.Node, situation)?.Count() == 1)
                )
                .Select(track => track.Index),
        ];
        Outsets = [.. Vehicles.Select(OutsetOf)];
        _alone = new Sortie[places.Length];
        Sortie[] empty = [.. Outsets.Distinct().Select(outset => new Sortie(this, outset, []))];
        Array.ForEach(_unserved, site => _alone[site] = Cheapest(site, empty, Turns[site]));
        Open = [.. _unserved.Where(site => _alone[site] is not null)];
    }

    public AssignmentProblem Problem { get; }

    public double[][] Metres { get; }

    /// <summary>For each site, those that an orbit could be centred on to watch it, itself first.</summary>
    public int[][] Centres { get; }

    /// <summary>For each site, one for each window that is long enough.</summary>
    public Turn[][] Turns { get; }

    /// <summary>Those that can still take sites. Sorties are listed in this order.</summary>
    public int[] Vehicles { get; }

    public Outset[] Outsets { get; }

    /// <summary>The sites that are not served yet, and that some vehicle could watch if it had nothing else to do.</summary>
    public int[] Open { get; }

    /// <summary>More than all sorties together can cost.</summary>
    public double Ceiling =>
        1
        + Outsets.Sum(outset => outset.Airframe.FixedCost + outset.Airframe.CostPerSecond * outset.Airframe.Endurance);

    public Sortie? Alone(int site) => _alone[site];

    /// <summary>What is left of each vehicle's earlier route, as far as it still fits.</summary>
    public Sortie[] EarlierSorties()
    {
        var left = Open.ToHashSet();
        return [.. Vehicles.Zip(Outsets, (vehicle, outset) =>
            {
                var (sortie, track) = (new Sortie(this, outset, []), _situation.Tracks[vehicle]);
                foreach (var step in track.Route[track.Fixed..])
                {
                    var at = sortie.Stops.Length;
                    foreach (var watch in (step.Orbit?.Watches ?? []).Where(watch => left.Contains(watch.Node)))
                    {
                        var longer = Turns[watch.Node]
                            .OrderBy(turn =>
                                watch.From > turn.Timing.Latest + Slack || watch.Until < turn.Timing.Earliest - Slack
                            )
                            .Select(turn => sortie.With(at, sortie.Stops.Length > at, step.Node, turn))
                            .FirstOrDefault(tried => double.IsFinite(tried.Cost));
                        sortie = longer is not null && left.Remove(watch.Node) ? longer : sortie;
                    }
                }
                return sortie;
            })];
    }

    /// <summary>
    /// No plan that watches all open sites costs less. Sites that cannot share an orbit each need their own, with its dwell and half the way to the
    /// orbit before and after; and a sortie's fixed cost is spread over the longest that it can last.
    /// </summary>
    public double Bound()
    {
        var (apart, taken) = (new List<int>(), new HashSet<int>());
        foreach (
            var site in Open.OrderByDescending(site => Problem.Places[site].Dwell)
                .Where(site => !taken.Overlaps(Centres[site]))
        )
        {
            apart.Add(site);
            taken.UnionWith(Centres[site]);
        }
        return Math.Max(
            Open.Select(site => _alone[site]!.Cost).DefaultIfEmpty().Max(),
            apart.Sum(site =>
            {
                var near = apart
                    .Where(other => other != site)
                    .Select(other => Math.Max(0, Metres[site][other] - Reach(site) - Reach(other)))
                    .Order()
                    .Take(2)
                    .ToList();
                return Outsets
                    .Distinct()
                    .Min(outset =>
                    {
                        var (frame, home) = (outset.Airframe, Centres[site].Min(centre => Metres[centre][outset.Node]));
                        var metres = near.Concat([home, home]).Order().Take(2).Average();
                        return (Problem.Places[site].Dwell + metres / frame.Speed)
                            * (frame.CostPerSecond + frame.FixedCost / frame.Endurance);
                    });
            })
        );
    }

    public FleetPlan Publish(Sortie[] sorties)
    {
        var routes = _pasts.ToArray();
        foreach (var (vehicle, sortie) in Vehicles.Zip(sorties))
            routes[vehicle] = routes[vehicle].AddRange(sortie.Timetable());
        foreach (
            var vehicle in Enumerable
                .Range(0, routes.Length)
                .Except(Vehicles)
                .Where(vehicle => !_situation.Tracks[vehicle].IsOut)
        )
        {
            routes[vehicle] = routes[vehicle]
                .AddRange(Problem.WayHome(vehicle, routes[vehicle][^1].Node, _situation) ?? []);
        }

        double CostOf(ImmutableArray<Step> route, Airframe frame) =>
            route.Select(step => step.Orbit).OfType<Orbit>().ToList() is [var first, ..] orbits
                ? frame.FixedCost + frame.CostPerSecond * (orbits[^1].Leave - first.Depart)
                : 0;
        return new FleetPlan([.. routes], routes.Zip(Problem.Vehicles, CostOf).Sum())
        {
            Figures = [("sorties", routes.Count(route => route.Length > 1))],
            LeftOut =
            [
                .. _unserved.Except(sorties.SelectMany(sortie => sortie.Sites)).Select(site => (site, Obstacle(site))),
            ],
        };
    }

    private double Reach(int site) => Metres[site][Centres[site][^1]];

    private string Obstacle(int site) =>
        _alone[site] is not null ? "the vehicles cannot fit it in beside the other sites"
        : Turns[site].Length == 0 ? "none of its windows is as long as its dwell time"
        : Cheapest(
            site,
            Outsets.Distinct().Select(outset => new Sortie(this, outset, [])),
            [new Turn(site, Stretch.Nothing with { Busy = Problem.Places[site].Dwell })]
        )
            is null
            ? _situation.Blocked.Any(hop => hop.To == site) ? "the way to it is blocked"
                : "it is out of range of every vehicle that is left"
        : "no vehicle can be there within its windows";

    private Sortie? Cheapest(int site, IEnumerable<Sortie> empty, Turn[] turns) =>
        empty
            .SelectMany(sortie =>
                Centres[site]
                    .SelectMany(centre =>
                        turns.Select(turn =>
                            (sortie, centre, turn, Cost: sortie.CostWith(0, false, centre, turn.Timing))
                        )
                    )
            )
            .Where(way => double.IsFinite(way.Cost))
            .OrderBy(way => way.Cost)
            .Select(way => way.sortie.With(0, false, way.centre, way.turn))
            .FirstOrDefault();

    private Outset OutsetOf(int vehicle)
    {
        var (frame, past, now) = (Problem.Vehicles[vehicle], _pasts[vehicle], Math.Max(0, _situation.Now));
        return past.Length == 1
            ? new Outset(frame, frame.Base, Stretch.Nothing with { Earliest = now })
            : new Outset(
                frame,
                past[^1].Node,
                new Stretch(
                    0,
                    Math.Max(now, past[^1].Orbit?.Leave ?? 0),
                    past[1].Orbit?.Depart ?? Math.Max(0, now - Metres[frame.Base][past[1].Node] / frame.Speed)
                )
            );
    }
}
