using Replanner.Api;
using Replanner.Planning;
using Replanner.Planning.Recon;
using Replanner.Planning.Search;
using Replanner.V1;

namespace Replanner.Formats.Export;

/// <summary>A mission's plan as files, each with the ending of its name.</summary>
internal static class PlanFiles
{
    /// <summary>A recon's has so many periods, or by default three more than its nodes.</summary>
    public static string Program(MissionDefinition definition, int? periods = null) =>
        definition.Problem switch
        {
            SearchProblem search => SearchProgram.Write(search),
            ReconProblem recon => ReconProgram.Write(recon, periods ?? recon.NodeCount + 3),
            _ => throw new InvalidInputException("--format", "lp is for a search or a recon"),
        };

    public static IEnumerable<(string Ending, string Text)> Write(
        string format,
        MissionDefinition definition,
        Plan plan
    )
    {
        if (format == "svg" && definition.Spec is not { Search: null, Coverage: null })
            return [("-route.svg", GridPicture.AsSvg(definition, plan))];
        var (patrol, isFleet) = (definition.Spec.Patrol ?? PlacesOf(definition, plan), plan.Routes.Count > 1);
        var sorties = Sortie.Of(plan, patrol);
        var named = sorties
            .GroupBy(sortie => sortie.VehicleId)
            .SelectMany(own =>
                own.Select((sortie, i) => (Name: $"{(isFleet ? $"-{SafeName(own.Key)}" : "")}-sortie-{i + 1}", sortie))
            );
        return format switch
        {
            "geojson" => [("-route.geojson", MapWriter.AsGeoJson(patrol, sorties))],
            "kml" => [("-route.kml", MapWriter.AsKml(patrol, sorties))],
            "svg" =>
            [
                (
                    "-route.svg",
                    PictureWriter.AsSvg(new MissionSpec { Id = definition.Spec.Id, Patrol = patrol }, plan, sorties)
                ),
            ],
            _ when sorties.Count == 0 => throw new InvalidInputException("export", "the plan has no sortie to write"),
            "wpl" => named.Select(file => ($"{file.Name}.waypoints", GroundStationWriter.Wpl(file.sortie))),
            _ => named.Select(file => ($"{file.Name}.plan", GroundStationWriter.Plan(file.sortie, patrol))),
        };
    }

    public static string SafeName(string id) =>
        string.Concat(id.Select(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' ? letter : '_'));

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
            Vehicles = { routes.Select(route => new PatrolVehicle { Start = route.Steps[0].NodeId }) },
        };
    }
}
