using Replanner.Planning;
using Replanner.V1;

namespace Replanner.Api;

/// <summary>The changes that a search, coverage, recon or assignment takes. Every node keeps its index.</summary>
internal static class ItineraryEditor
{
    /// <summary>False for a change that this kind of mission does not take.</summary>
    public static bool Apply(MissionSpec spec, Change change)
    {
        // The hops found shut are no part of the spec.
        if (change.OpenEdge is not null)
            return true;
        return spec switch
        {
            { Search: { } search } => Apply(search, change),
            { Coverage: { } coverage } => Apply(coverage, change),
            { Recon: { } recon } => Apply(recon, change),
            _ => Apply(spec.Assignment, change),
        };
    }

    private static bool Apply(Search search, Change change)
    {
        switch (change)
        {
            case { HasFound: true }:
                Fields.Id(change.Found, "found");
                return true;
            case { SetMap: { } map }:
                search.HotSpots = null;
                search.Probabilities.Clear();
                search.Probabilities.Add(map.Probabilities);
                return true;
            case { SetHorizon: { VehicleId: "" } forAll }:
                foreach (var vehicle in search.Vehicles)
                    vehicle.Horizon = forAll.Horizon;
                return true;
            case { SetHorizon: { } set }:
                One(search.Vehicles, vehicle => vehicle.Id, set.VehicleId, "setHorizon.vehicleId").Horizon =
                    set.Horizon;
                return true;
            default:
                return false;
        }
    }

    private static bool Apply(Coverage coverage, Change change)
    {
        if (change.AddSensor is not { } sensor)
            return false;
        if (!coverage.Sensors.Contains(sensor))
            coverage.Sensors.Add(sensor);
        return true;
    }

    private static bool Apply(Recon recon, Change change)
    {
        switch (change)
        {
            case { SetSurvival: { } edge }:
                Replace(recon.Edges, edge);
                return true;
            case { SetTransmitSuccess: { } set }:
                var relay = One(recon.Nodes, node => node.Id, set.NodeId, "setTransmitSuccess.nodeId");
                relay.TransmitSuccess = Require.Between(
                    set.TransmitSuccess,
                    0,
                    1,
                    "setTransmitSuccess.transmitSuccess"
                );
                return true;
            case { SetReward: { } set }:
                var target = One(recon.Nodes, node => node.Id, set.NodeId, "setReward.nodeId");
                target.Information = Require.NonNegative(set.Reward, "setReward.reward");
                return true;
            default:
                return false;
        }
    }

    private static bool Apply(Assignment assignment, Change change)
    {
        switch (change)
        {
            case { AddSite: { } added }:
                if (!assignment.Sites.Contains(added))
                    assignment.Sites.Add(added);
                return true;
            case { SetWindows: { } set } when assignment.Options.Count == 0:
                var moved = One(assignment.Sites, site => site.Id, set.SiteId, "setWindows.siteId");
                moved.Windows.Clear();
                moved.Windows.Add(set.Windows);
                return true;
            default:
                return false;
        }
    }

    /// <summary>Of a two-way edge that is set in one direction, the other keeps its chance.</summary>
    private static void Replace(Google.Protobuf.Collections.RepeatedField<ReconEdge> edges, ReconEdge edge)
    {
        bool JoinsTheSame(ReconEdge other) =>
            (other.From, other.To) == (edge.From, edge.To) || (other.To, other.From) == (edge.From, edge.To);

        var old = edges.Where(JoinsTheSame).ToList();
        old.ForEach(other => edges.Remove(other));
        edges.Add(edge);
        if (!edge.BothWays && old.Find(other => other.BothWays || other.From == edge.To) is { } back)
        {
            edges.Add(
                new ReconEdge
                {
                    From = edge.To,
                    To = edge.From,
                    Survival = back.Survival,
                }
            );
        }
    }

    private static T One<T>(IEnumerable<T> all, Func<T, string> idOf, string id, string field) =>
        all.FirstOrDefault(one => idOf(one) == id)
        ?? throw new InvalidInputException(field, $"the mission has no {Fields.Quote(id)}");
}
