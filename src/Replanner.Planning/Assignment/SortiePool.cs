using Replanner.Planning.Assignment.Cover;

namespace Replanner.Planning.Assignment;

/// <summary>Generated sorties as a set cover. Vehicles of one type are a group, and each site has a last column, dearer than all, for leaving it out.</summary>
internal sealed class SortiePool
{
    private readonly AssignmentInstance _instance;
    private readonly List<VehicleStart> _types;
    private readonly Sortie[] _sorties;
    private readonly Dictionary<(VehicleStart, ulong), int> _columns;

    public SortiePool(AssignmentInstance instance, IEnumerable<Sortie> sorties)
    {
        (_instance, _types) = (instance, [.. instance.Starts.Distinct()]);
        _sorties =
        [
            .. sorties
                .Where(sortie => sortie.Stops.Length > 0 && double.IsFinite(sortie.Cost))
                .OrderBy(sortie => sortie.Cost)
                .DistinctBy(KeyOf),
        ];
        _columns = _sorties.Index().ToDictionary(sortie => KeyOf(sortie.Item), sortie => sortie.Index);
        var (rows, ceiling) = (
            instance.OpenSites.Index().ToDictionary(site => site.Item, site => site.Index),
            instance.CostCeiling
        );
        Column[] columns =
        [
            .. _sorties.Select(sortie => new Column(
                [.. sortie.Sites.Select(site => rows[site])],
                sortie.Cost,
                _types.IndexOf(sortie.Start)
            )),
            .. rows.Values.Select(row => new Column([row], ceiling)),
        ];
        Cover = new SetCover(
            rows.Count,
            columns,
            [.. _types.Select(type => instance.Starts.Count(outset => outset == type))]
        );
    }

    public SetCover Cover { get; }

    public int[] ColumnsOf(Sortie[] sorties)
    {
        var watched = sorties.SelectMany(sortie => sortie.Sites).ToHashSet();
        return
        [
            .. sorties.Where(sortie => sortie.Stops.Length > 0).Select(sortie => _columns[KeyOf(sortie)]),
            .. _instance
                .OpenSites.Index()
                .Where(site => !watched.Contains(site.Item))
                .Select(site => _sorties.Length + site.Index),
        ];
    }

    /// <summary>A sortie for each vehicle. A site that two of them have is left to the first.</summary>
    public Sortie[] Assign(CoverSolution choice)
    {
        var (chosen, watched) = (
            choice.Columns.Where(column => column < _sorties.Length).Select(column => _sorties[column]).ToList(),
            new HashSet<int>()
        );
        return Array.ConvertAll(_instance.Starts, outset =>
        {
            var own =
                chosen.Find(sortie => sortie.Start == outset) is { } found && chosen.Remove(found)
                    ? found.Without(watched.Contains)
                    : new Sortie(_instance, outset, []);
            watched.UnionWith(own.Sites);
            return own;
        });
    }

    private static (VehicleStart, ulong) KeyOf(Sortie sortie) =>
        (sortie.Start, sortie.Sites.Aggregate(0ul, (sum, site) => sum + SeededRandom.Derive(1, site)));
}
