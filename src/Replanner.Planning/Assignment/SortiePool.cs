using Replanner.Planning.Assignment.Cover;

namespace Replanner.Planning.Assignment;

/// <summary>
/// Generated sorties as a set cover, with a row for each open site. Vehicles of one type are a group. After the
/// sorties' columns each site has one more, dearer than all of them, for leaving it out.
/// </summary>
internal sealed class SortiePool
{
    private const ulong SiteHashSeed = 1;

    private readonly AssignmentInstance _instance;

    /// <summary>By column. Of the sorties with one key, only the cheapest is kept.</summary>
    private readonly Sortie[] _sorties;
    private readonly Dictionary<SortieKey, int> _columnOfKey;

    public SortiePool(AssignmentInstance instance, IEnumerable<Sortie> sorties)
    {
        _instance = instance;
        _sorties =
        [
            .. sorties
                .Where(sortie => sortie.Stops.Length > 0 && double.IsFinite(sortie.Cost))
                .OrderBy(sortie => sortie.Cost)
                .DistinctBy(KeyOf),
        ];
        _columnOfKey = _sorties.Index().ToDictionary(sortie => KeyOf(sortie.Item), sortie => sortie.Index);
        Cover = BuildCover();
    }

    public SetCover Cover { get; }

    /// <summary>The cover that stands for these sorties, and for leaving out the sites that they miss.</summary>
    public int[] ColumnsOf(Sortie[] sorties)
    {
        var flown = sorties.Where(sortie => sortie.Stops.Length > 0);
        List<int> columns = [.. flown.Select(sortie => _columnOfKey[KeyOf(sortie)])];

        var watched = sorties.SelectMany(sortie => sortie.Sites).ToHashSet();
        foreach (var (row, site) in _instance.OpenSites.Index())
        {
            if (!watched.Contains(site))
                columns.Add(_sorties.Length + row);
        }
        return [.. columns];
    }

    /// <summary>A sortie for each vehicle. A site that two of them have is left to the first.</summary>
    public Sortie[] Assign(CoverSolution solution)
    {
        var unassigned = solution
            .Columns.Where(column => column < _sorties.Length)
            .Select(column => _sorties[column])
            .ToList();
        HashSet<int> watched = [];
        var sorties = new Sortie[_instance.Starts.Length];
        foreach (var (vehicle, start) in _instance.Starts.Index())
        {
            if (unassigned.Find(sortie => sortie.Start == start) is { } chosen)
            {
                unassigned.Remove(chosen);
                sorties[vehicle] = chosen.Without(watched.Contains);
                watched.UnionWith(sorties[vehicle].Sites);
            }
            else
            {
                sorties[vehicle] = new Sortie(_instance, start, []);
            }
        }
        return sorties;
    }

    private static SortieKey KeyOf(Sortie sortie)
    {
        ulong sitesHash = 0;
        foreach (var site in sortie.Sites)
            sitesHash += SeededRandom.Derive(SiteHashSeed, site);
        return new SortieKey(sortie.Start, sitesHash);
    }

    private SetCover BuildCover()
    {
        var types = _instance.Starts.CountBy(start => start).ToList();
        int[] vehiclesOfType = [.. types.Select(type => type.Value)];
        var groupOfType = types.Index().ToDictionary(type => type.Item.Key, type => type.Index);
        var rowOfSite = _instance.OpenSites.Index().ToDictionary(site => site.Item, site => site.Index);

        Column ColumnOf(Sortie sortie) =>
            new([.. sortie.Sites.Select(site => rowOfSite[site])], sortie.Cost, Group: groupOfType[sortie.Start]);

        var leaveOutCost = _instance.CostCeiling;
        var leaveOutColumns = Enumerable.Range(0, rowOfSite.Count).Select(row => new Column([row], leaveOutCost));
        return new SetCover(rowOfSite.Count, [.. _sorties.Select(ColumnOf), .. leaveOutColumns], vehiclesOfType);
    }

    /// <summary>A type of vehicle and a set of sites, in any order.</summary>
    private readonly record struct SortieKey(VehicleStart Start, ulong SitesHash);
}
