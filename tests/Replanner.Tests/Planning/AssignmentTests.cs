using Replanner.Api;
using Replanner.Formats;
using Replanner.Missions;
using Replanner.Study;
using Replanner.Tests.Support;
using Replanner.V1;
using AssignmentInstance = Replanner.Planning.Assignment.AssignmentInstance;
using AssignmentProblem = Replanner.Planning.Assignment.AssignmentProblem;
using Deadline = Replanner.Planning.Deadline;
using Outcome = Replanner.V1.Outcome;
using SortieSearch = Replanner.Planning.Assignment.SortieSearch;

namespace Replanner.Tests.Planning;

public class AssignmentTests
{
    private static MissionSpec Levees => Specs.Example("assignment");

    [Fact]
    public void On_random_covers_the_exact_planners_agree_with_trying_every_choice()
    {
        for (var seed = 0; seed < 80; seed++)
        {
            var assignment = RandomOptions(seed, sites: 9, options: 11);
            var spec = new MissionSpec { Assignment = assignment };
            var coverable = assignment.Options.SelectMany(option => option.SiteIds).Distinct().Count();
            var least = Enumerable
                .Range(0, 1 << 11)
                .Select(bits => assignment.Options.Where((_, i) => (bits >> i & 1) == 1))
                .Where(chosen => chosen.SelectMany(option => option.SiteIds).Distinct().Count() == coverable)
                .Min(chosen => chosen.Sum(option => option.Cost));
            foreach (var plan in spec.Read().Planners.Select(planner => spec.Planned(planner)))
            {
                Assert.Equal(9 - coverable, plan.LeftOut.Count);
                Assert.Equal(plan.Planner is "auto" or "a-star", plan.Quality == PlanQuality.Optimal);
                Assert.InRange(
                    plan.Objective,
                    least * (1 - 1e-9),
                    plan.HasBound ? least * (1 + 1e-9) : double.MaxValue
                );
            }
        }
    }

    [Theory]
    [InlineData("scp41", 429)]
    [InlineData("scp61", 138)]
    [InlineData("scpa1", 253)]
    public void Auto_finds_the_optimum_of_public_instances_and_no_bound_is_above_it(string name, double optimum)
    {
        var spec = Instances.SetCover(Repository.SharedData($"set-cover/{name}.txt"));
        var auto = spec.Planned("auto");
        var cutShort = spec.Planned("a-star", 0.2);
        Assert.Equal(optimum, auto.Objective);
        Assert.InRange(auto.Bound, 0.95 * optimum, optimum);
        Assert.InRange(optimum, cutShort.Bound, cutShort.Objective);
    }

    [Fact]
    public void A_small_assignment_is_proven_and_neither_the_search_nor_the_rough_bound_contradicts_it()
    {
        for (var seed = 0ul; seed < 20; seed++)
        {
            var spec = Instances.RandomAssignment(7, 1 + (int)seed % 4, 2, seed % 2 == 0 ? 4 : 25, seed);
            var auto = spec.Planned("auto");
            var star = spec.Planned("a-star");
            Assert.Equal(PlanQuality.Optimal, auto.Quality);
            Assert.Equal(Math.Round(star.Objective, 6), Math.Round(auto.Objective, 6));
            Assert.Equal(star.LeftOut.Count, auto.LeftOut.Count);

            var problem = (AssignmentProblem)spec.Read().Problem!;
            var instance = new AssignmentInstance(problem, problem.AtStart(0), Deadline.None);
            var (sorties, _) = new SortieSearch(instance).Improve(
                instance.EarlierSorties(),
                work: 3e4,
                heat: 1,
                seed,
                Deadline.None
            );
            var searched = instance.ToPlan(sorties);
            Assert.True(searched.LeftOut.Length >= auto.LeftOut.Count);
            if (searched.LeftOut.Length == auto.LeftOut.Count)
                Assert.True(searched.Objective + 1e-9 >= auto.Objective);

            var missesOpenSite = auto.LeftOut.Count > 7 - instance.OpenSites.Length;
            Assert.True(
                missesOpenSite
                    || Replanner.Planning.Assignment.AssignmentBound.Of(instance, Deadline.None)
                        <= auto.Objective + 1e-9
            );
        }
    }

    [Fact]
    public void A_larger_one_keeps_every_range_and_window_with_each_planner_and_claims_no_proof()
    {
        var spec = Instances.RandomAssignment(80, 12, 3, 25, 1);
        Assert.All(spec.Read().Planners.Select(planner => spec.Planned(planner, 0.7)), plan =>
            Assert.Equal(PlanQuality.Feasible, plan.Quality)
        );
    }

    [Fact]
    public void Each_site_left_out_has_its_reason()
    {
        var spec = Levees;
        spec.Assignment.MergeFrom(
            Assignment.Parser.ParseJson(
                """
                {"sites": [{"id": "far", "geo": {"latitudeDeg": 48, "longitudeDeg": 8.5}},
                  {"id": "brief", "geo": {"latitudeDeg": 47.4, "longitudeDeg": 8.52}, "dwellSeconds": 60,
                    "windows": [{"openSeconds": 500, "closeSeconds": 530}]},
                  {"id": "early", "geo": {"latitudeDeg": 47.4, "longitudeDeg": 8.55},
                    "windows": [{"closeSeconds": 20}]}]}
                """
            )
        );
        Assert.Equal(
            [
                "it is out of range of every vehicle that is left",
                "none of its windows is as long as its dwell time",
                "no vehicle can be there within its windows",
            ],
            spec.Planned().LeftOut.Select(site => site.Reason)
        );

        spec = Levees;
        spec.Assignment.Vehicles.ToList()[1..].ForEach(vehicle => spec.Assignment.Vehicles.Remove(vehicle));
        Assert.Contains(spec.Planned().LeftOut, site =>
            site.Reason == "the vehicles cannot fit it in beside the other sites"
        );
    }

    [Fact]
    public void The_checker_names_each_violation()
    {
        var definition = Levees.Read();
        var sound = Levees.Planned();
        string Broken(Action<Plan, Orbit> spoil)
        {
            var plan = sound.Clone();
            var steps = plan.Routes.SelectMany(route => route.Steps);
            var atWeir = steps.First(step => step.Orbit?.Watches.Any(watch => watch.SiteId == "weir") == true);
            spoil(plan, atWeir.Orbit);
            return string.Join('\n', definition.Check(plan).Violations);
        }
        Assert.Contains(
            "cannot keep its times at weir",
            Broken((_, orbit) => orbit.ArriveSeconds = orbit.DepartSeconds + 1)
        );
        Assert.Contains(
            "does not stay for the 240 s that weir needs",
            Broken((_, orbit) => orbit.Watches[0].UntilSeconds -= 9)
        );
        Assert.Contains("in none of its windows", Broken((_, orbit) => orbit.Watches[0].FromSeconds = 10));
        Assert.Contains(
            "cannot see harbour from weir",
            Broken((_, orbit) => orbit.Watches.Add(new Watch { SiteId = "harbour" }))
        );
        Assert.Contains("weir is neither watched nor named as left out", Broken((_, orbit) => orbit.Watches.Clear()));
        Assert.Contains("and its range is", Broken((plan, _) => plan.Routes[0].Steps[^1].Orbit.LeaveSeconds += 9000));
    }

    [Fact]
    public void An_inverted_window_names_its_field()
    {
        var spec = Levees;
        spec.Assignment.Sites[2].Windows[0].CloseSeconds = 10;
        Assert.Equal(
            "assignment.sites[2].windows[0].closeSeconds: 10 is before the window opens, at 600",
            spec.Refusal()
        );
    }

    [Theory]
    [InlineData("""{"dropVehicle": "LATE"}""", 7)]
    [InlineData(
        """{"addSite": {"id": "new", "geo": {"latitudeDeg": 47.42, "longitudeDeg": 8.53}, "dwellSeconds": 60}}""",
        8
    )]
    [InlineData("""{"setWindows": {"siteId": "weir", "windows": [{"openSeconds": 6000, "closeSeconds": 7000}]}}""", 7)]
    public void A_change_reassigns_what_is_left_and_leaves_the_sortie_under_way_alone(string change, int sites)
    {
        var spec = Levees;
        spec.Assignment.Vehicles.Add(new AssignmentVehicle(spec.Assignment.Vehicles[0]) { Id = "w3" });
        using var flight = new Rehearsal(spec).Run(1);
        var routes = flight
            .Status.Vehicles.Where(vehicle => vehicle.Route.Count > 1)
            .OrderBy(vehicle => vehicle.Route[1].Orbit.DepartSeconds)
            .ToList();
        var first = flight.Status.Vehicles.IndexOf(routes[0]);
        Assert.Equal(
            routes[0].Route[1].Orbit,
            CommandWriter.WriteCurrent(flight.State, first, flight.Definition).GoTo.Orbit
        );

        flight.Now = routes[0].Route[1].Orbit.DepartSeconds + 5;
        var before = flight.Events.Count;
        flight.Change(change.Replace("LATE", routes[^1].VehicleId));
        Assert.Equal((Outcome.Completed, sites), (flight.Run().Status.Outcome, flight.Status.VisitedNodeIds.Count));
        Assert.DoesNotContain(flight.Events.Skip(before), e => e.RouteUpdated?.VehicleId == routes[0].VehicleId);
        Assert.Empty(flight.Violations());
    }

    [Fact]
    public void With_no_vehicle_on_the_ground_a_new_site_joins_a_sortie_under_way()
    {
        var spec = Levees;
        spec.Assignment.Vehicles.ToList()[1..].ForEach(vehicle => spec.Assignment.Vehicles.Remove(vehicle));
        spec.Assignment.Sites.ToList()[3..].ForEach(site => spec.Assignment.Sites.Remove(site));
        using var flight = new Rehearsal(spec).Run(2);
        flight.Change("""{"addSite": {"id": "new", "geo": {"latitudeDeg": 47.41, "longitudeDeg": 8.53}}}""");
        Assert.Equal(4, flight.Run().Status.VisitedNodeIds.Count);
        Assert.Empty(flight.Violations());
    }

    [Fact]
    public void A_vehicle_that_comes_late_gets_a_new_timetable()
    {
        using var flight = new Rehearsal(Levees, absent: [0, 1, 2, 3]).Run();
        flight.Now = 2000;
        Array.ForEach([0, 1, 2, 3], vehicle => flight.Apply(new MissionInput.Hello(vehicle)));
        Assert.Equal(Outcome.DeadEnd, flight.Run().Status.Outcome);
        Assert.Contains(flight.Status.LeftOut, site =>
            site is { NodeId: "sluice", Reason: "no vehicle can be there within its windows" }
        );
    }

    [Fact]
    public void When_a_chosen_option_drops_out_others_cover_its_sites()
    {
        using var flight = new Rehearsal(
            Specs.Parse(
                """
                {"assignment": {"sites": [{"id": "a"}, {"id": "b"}, {"id": "c"}],
                 "options": [{"id": "all", "cost": 2, "siteIds": ["a", "b", "c"]},
                 {"id": "ab", "cost": 2, "siteIds": ["a", "b"]}, {"id": "bc", "cost": 3, "siteIds": ["b", "c"]}]}}
                """
            )
        ).Run(2);
        flight.Apply(new MissionInput.Lost(0));
        Assert.Equal((3, 5), (flight.Run().Status.VisitedNodeIds.Count, flight.Status.Objective));
    }

    [Theory]
    [InlineData(
        "id,lat,lon,dwell_s,windows\nhome,47,8,,\nweir,47.01,8,60,0-300 1:00:00-1:10:00\n",
        "Vehicle;x\nid;base;range_km;fixed cost\nv1;home;12,5;3\n"
    )]
    [InlineData(
        """
            {"type": "FeatureCollection", "features": [
             {"id": "home", "properties": {"role": "base"},
              "geometry": {"type": "Point", "coordinates": [8, 47]}},
             {"properties": {"name": "weir", "dwellSeconds": 60, "windows": [[0, 300], [3600, 4200]]},
              "geometry": {"type": "Point", "coordinates": [8, 47.01]}},
             {"properties": {"id": "v1", "base": "home", "rangeKm": 12.5, "fixedCost": 3}, "geometry": null}]}
            """
    )]
    public void Tables_and_GeoJSON_give_the_same_assignment(params string[] files) =>
        Assert.Equal(
            Assignment.Parser.ParseJson(
                """
                {"sensorRadiusM": 200, "bases": [{"id": "home", "geo": {"latitudeDeg": 47, "longitudeDeg": 8}}],
                 "sites": [{"id": "weir", "geo": {"latitudeDeg": 47.01, "longitudeDeg": 8}, "dwellSeconds": 60,
                   "windows": [{"closeSeconds": 300}, {"openSeconds": 3600, "closeSeconds": 4200}]}],
                 "vehicles": [{"id": "v1", "base": "home", "rangeKm": 12.5, "speedMps": 10,
                   "fixedCost": 3, "costPerKm": 1}]}
                """
            ),
            Files.Load(new ImportOptions { Kinds = new() { SensorRadiusM = 200 } }, files).Spec.Assignment
        );

    /// <summary>Ready-made sorties whose costs are whole, fractional or tiny, depending on the seed.</summary>
    private static Assignment RandomOptions(int seed, int sites, int options)
    {
        var random = new Random(seed);
        double RandomCost() =>
            (seed % 4) switch
            {
                1 => random.NextDouble(),
                3 => random.NextDouble() * 1e-10,
                _ => random.Next(9),
            };

        var assignment = new Assignment
        {
            Sites = { Enumerable.Range(0, sites).Select(i => new Site { Id = $"s{i}" }) },
        };
        for (var i = 0; i < options; i++)
        {
            var option = new SortieOption { Id = $"o{i}", Cost = RandomCost() };
            option.SiteIds.Add(Enumerable.Range(0, random.Next(5)).Select(_ => $"s{random.Next(sites)}"));
            assignment.Options.Add(option);
        }
        return assignment;
    }
}
