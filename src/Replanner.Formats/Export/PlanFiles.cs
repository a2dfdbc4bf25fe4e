using System.Text;
using Replanner.Api;
using Replanner.Planning;
using Replanner.Planning.Recon;
using Replanner.Planning.Search;
using Replanner.V1;

namespace Replanner.Formats.Export;

/// <summary>A file to write.</summary>
/// <param name="Ending">What follows the mission's id in its name.</param>
/// <param name="Bytes">Its content.</param>
internal readonly record struct ExportedFile(string Ending, byte[] Bytes)
{
    public ExportedFile(string ending, string text)
        : this(ending, Encoding.UTF8.GetBytes(text)) { }

    public string Text => Encoding.UTF8.GetString(Bytes);
}

/// <summary>A mission's plan as files.</summary>
internal static class PlanFiles
{
    private const int DefaultExtraPeriods = 3;

    /// <summary>Those that an aircraft flies by itself, with one file for each sortie.</summary>
    public static readonly string[] SortieFormats = ["plan", "wpl", "dji-pilot", "dji-fly"];

    /// <summary>
    /// The mission's integer program. A recon's has so many periods, or by default three more than its nodes.
    /// </summary>
    public static string Program(MissionDefinition definition, int? periods = null) =>
        definition.Problem switch
        {
            SearchProblem search => SearchProgram.Write(search),
            ReconProblem recon => ReconProgram.Write(recon, periods ?? recon.NodeCount + DefaultExtraPeriods),
            _ => throw new InvalidInputException("--format", "lp is for a search or a recon"),
        };

    public static IEnumerable<ExportedFile> Write(
        string format,
        MissionDefinition definition,
        Plan plan,
        ExportOptions options
    )
    {
        var spec = definition.Spec;
        if (spec.Patrol is null)
        {
            var sorties = new SortiePlan(definition, plan);
            if (SortieFormats.Contains(format))
                sorties.RequireThatBatteriesLast();
            options.Notes.AddRange(sorties.Notes);
            plan = sorties.Plan;
        }
        if (format == "svg" && (spec.Search is not null || spec.Coverage is not null))
            return [new("-route.svg", GridSvgWriter.AsSvg(definition, plan))];

        var patrol = spec.Patrol ?? PlacesOf(definition, plan);
        var flights = ExportedFlight.Of(plan, patrol);
        var isFleet = plan.Routes.Count > 1;
        return format switch
        {
            "geojson" => [new("-route.geojson", MapWriter.AsGeoJson(patrol, flights))],
            "kml" => [new("-route.kml", MapWriter.AsKml(patrol, flights))],
            "svg" => [new("-route.svg", RouteSvgWriter.AsSvg(spec.Id, patrol, plan, flights))],
            "wpl" => OneFileEach(flights, isFleet, flight =>
                new(".waypoints", GroundStationWriter.Wpl(flight, patrol, options))
            ),
            "dji-pilot" or "dji-fly" => OneFileEach(flights, isFleet, flight =>
                new(".kmz", new WpmlWriter(flight, patrol, options, isForFly: format == "dji-fly").Write())
            ),
            _ => OneFileEach(flights, isFleet, flight =>
                new(".plan", GroundStationWriter.Plan(flight, patrol, options))
            ),
        };
    }

    public static string SafeName(string id) =>
        string.Concat(id.Select(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' ? letter : '_'));

    private static List<ExportedFile> OneFileEach(
        List<ExportedFlight> flights,
        bool isFleet,
        Func<ExportedFlight, ExportedFile> write
    )
    {
        if (flights.Count == 0)
            throw new InvalidInputException("export", "the plan has no sortie to write");
        var files = new List<ExportedFile>();
        foreach (var ofVehicle in flights.GroupBy(flight => flight.VehicleId))
        {
            var vehicle = isFleet ? $"-{SafeName(ofVehicle.Key)}" : "";
            foreach (var (i, flight) in ofVehicle.Index())
            {
                var file = write(flight);
                files.Add(file with { Ending = $"{vehicle}-sortie-{i + 1}{file.Ending}" });
            }
        }
        return files;
    }

    /// <summary>The places that a plan of another kind passes, in the form that the writers know.</summary>
    private static Patrol PlacesOf(MissionDefinition definition, Plan plan)
    {
        var routes = plan.Routes.Where(route => route.Steps.Count > 0).ToList();
        var ids = routes
            .SelectMany(route => route.Steps)
            .Select(step => step.NodeId)
            .Concat(plan.LeftOut.Select(target => target.NodeId))
            .Distinct();
        return new Patrol
        {
            Nodes = { ids.Select(id => new Node { Id = id, Geo = definition.PlaceOf(definition.FindNode(id)) }) },
            Vehicles =
            {
                routes.Select(route => new PatrolVehicle { Id = route.VehicleId, Start = route.Steps[0].NodeId }),
            },
            Fence = new FlightFields(definition.Spec).Fence,
        };
    }
}
