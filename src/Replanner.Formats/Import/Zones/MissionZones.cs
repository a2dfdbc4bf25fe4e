using NetTopologySuite.Geometries;
using Replanner.Api;
using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Formats.Import.Zones;

/// <summary>Gives a mission those of its files' areas that a flight could meet, and says which it left out.</summary>
internal static class MissionZones
{
    // A file with nothing this near was not made for the mission, unless its coordinates are swapped.
    private const double NearbyMetres = 1_000_000;
    private const double SwappedNearMetres = 50_000;

    private const int MostNames = 5;

    // Each is looked for in every zone around it.
    private const int MostLabels = 5000;

    /// <param name="spec">With its flags applied, as they say how far its vehicles get. It is changed.</param>
    /// <param name="draft">Has the areas, and gets the notes.</param>
    public static void AddTo(MissionSpec spec, MissionDraft draft)
    {
        if (!draft.Areas.HasAny || spec.ProblemCase == MissionSpec.ProblemOneofCase.None)
            return;
        var reach = MissionReach.Of(spec)
            ?? throw new InvalidInputException(
                $"{spec.KindName()}.fence",
                "needs positions; give a grid --origin and --cell-size-m, or every node its geo"
            );

        var areas = new List<Area>();
        foreach (var (name, ofFile) in draft.Areas.Files)
            areas.AddRange(WithinReach(name, ofFile, reach, draft.Notes));
        var noFly = new AreaLocator(areas.Where(area => area.IsNoFly));
        RefuseMarks(draft, reach, noFly);
        if (areas.Count == 0)
            return;

        var flight = new FlightFields(spec);
        var built = new NearbyFence(flight.Fence, reach, draft.Notes).Build(areas);
        var fence = flight.EnsureFence();
        fence.Zones.Clear();
        fence.Zones.Add(built.Zones);
        fence.InclusionUnion = built.InclusionUnion;

        draft.Notes.Add("every zone counts at all heights and at all times");
        if (!fence.InclusionUnion && areas.Count(area => !area.IsNoFly) > 1)
            draft.Notes.Add("flights stay inside all of the fences at once; with --fence-union any one is enough");
        if (spec.Patrol is { Nodes: [var first, ..] } && noFly.At(reach.Start) is { } around)
            draft.Notes.Add($"{Fields.Quote(first.Id)} lies in the no-fly zone {AreaNotes.NameOf(around)}");
    }

    /// <summary>A no-fly point or open line can be neither visited nor flown round.</summary>
    public static void Refuse(AreaMark mark, MissionDraft draft)
    {
        var name = mark.Name.Length > 0 ? $" {Fields.Quote(mark.Name)}" : "";
        var isPoint = mark.Points.Length == 1;
        var what = isPoint ? $"the point{name}" : $"the open line{name}";
        draft.RefuseUnlessAccepted(
            mark.Where,
            $"{what}, which is no-fly by {mark.Reading.Source} but has no radius,",
            isPoint
                ? "give it a radius in metres, give it the role \"target\" if it is one"
                : "close it, or give it a radius in metres"
        );
    }

    private static List<Area> WithinReach(string file, List<Area> areas, MissionReach reach, List<string> notes)
    {
        var all = areas.ConvertAll(area =>
            area with
            {
                Parts = [.. area.Parts.Select(part => part.Near(reach.Start.X))],
            }
        );
        RefuseSwapped(file, all, reach);

        var bounds = reach.Bounds;
        var kept = new List<Area>();
        foreach (var area in all)
        {
            var parts = area.Parts.Where(part => !area.IsNoFly || part.Within(bounds) is not null).ToList();
            if (parts.Count > 0)
                kept.Add(area with { Parts = parts });
        }

        if (kept.Count < all.Count)
        {
            var names = kept.Where(area => area.IsNoFly).Select(AreaNotes.NameOf).ToList();
            notes.Add(
                $"{file}: left out: {Wording.Count(all.Count - kept.Count, "no-fly zone")} more than "
                    + $"{Wording.Distance(reach.Metres)} from the mission's places, which no vehicle can reach; "
                    + "import the file again for a larger battery or a new depot. "
                    + $"Within reach: {(names.Count == 0 ? "none" : Wording.List(names, MostNames))}"
            );
        }
        return kept;
    }

    /// <summary>Such zones would be left out as far away, and the places that they mean flown over.</summary>
    private static void RefuseSwapped(string file, List<Area> areas, MissionReach reach)
    {
        var boxes = areas.SelectMany(area => area.Parts).Select(part => part.Bounds).ToList();
        if (boxes.Exists(Degrees.Widened(reach.Places, Math.Min(NearbyMetres, reach.Metres)).Intersects))
            return;

        var near = Degrees.Widened(reach.Places, Math.Min(SwappedNearMetres, reach.Metres));
        bool IsNearIfSwapped(Envelope box)
        {
            var latitude = Degrees.Wrapped(box.Centre.X);
            return near.Contains(box.Centre.Y, latitude);
        }
        if (boxes.Exists(IsNearIfSwapped))
        {
            throw new InvalidInputException(
                file,
                "its zones lie far from the mission; are latitude and longitude swapped?"
            );
        }
    }

    /// <summary>A point within a zone is its label, and what is out of reach does not matter.</summary>
    private static void RefuseMarks(MissionDraft draft, MissionReach reach, AreaLocator noFly)
    {
        var bounds = reach.Bounds;
        var labelCount = 0;
        var farCount = 0;
        foreach (var mark in draft.Areas.Marks)
        {
            var points = Rings.Near(mark.Points, reach.Start.X);
            if (!bounds.Intersects(new Envelope(points)))
                farCount++;
            else if (points is [var point] && labelCount < MostLabels && noFly.At(point) is not null)
                labelCount++;
            else
                Refuse(mark, draft);
        }

        if (labelCount > 0)
            draft.Notes.Add($"left out, as the label of a zone: {Wording.Count(labelCount, "no-fly point")}");
        if (farCount > 0)
            draft.Notes.Add($"left out, as out of reach: {Wording.Count(farCount, "no-fly place")} with no radius");
    }
}
