using Replanner.Formats.Import;
using Replanner.V1;

namespace Replanner.Formats;

/// <summary>The order in which the imported files list their waypoints.</summary>
/// <param name="Ids">Of the waypoints.</param>
/// <param name="IsRoute">Whether a ground station would fly them so, and they are not merely a list of places.</param>
internal sealed record FileOrder(List<string> Ids, bool IsRoute)
{
    private const int MostIdsInNote = 8;
    private const string Advice = "--keep-order keeps the file's";

    /// <summary>For a mission that is planned elsewhere, or in flight. Null if there is nothing to say.</summary>
    public string? Warning => IsRoute && Ids.Count > 1 ? $"the order of the waypoints may change; {Advice}" : null;

    /// <summary>Null if every vehicle keeps to the files' order.</summary>
    public string? ChangeIn(Plan plan)
    {
        var places = Ids.Index().ToDictionary(id => id.Item, id => id.Index);
        foreach (var route in plan.Routes)
        {
            var flown = route.Steps.Select(step => step.NodeId).Where(places.ContainsKey).Distinct().ToList();
            if (!flown.SequenceEqual(flown.OrderBy(id => places[id])))
                return $"the waypoints are flown in another order ({Wording.List(flown, MostIdsInNote)}); {Advice}";
        }
        return null;
    }
}
