using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Replanner.Formats.Import.Zones;

/// <summary>Finds the area that a point lies in, without looking at every corner of every area.</summary>
internal sealed class AreaLocator
{
    private readonly STRtree<Entry> _parts = new();

    public AreaLocator(IEnumerable<Area> areas)
    {
        foreach (var area in areas)
        {
            foreach (var part in area.Parts)
                _parts.Insert(part.Bounds, new Entry(area, part));
        }
    }

    /// <summary>Any one that holds the point, or null.</summary>
    public Area? At(Coordinate point) =>
        _parts.Query(new Envelope(point)).FirstOrDefault(entry => entry.Holds(point))?.Area;

    /// <summary>
    /// Of those that hold a ring's first point and are no smaller than the ring; null if there is none.
    /// </summary>
    public Area? SmallestAround(Coordinate[] ring)
    {
        var bounds = new Envelope(ring);
        var around = _parts.Query(bounds).Where(entry => entry.Bounds.Contains(bounds));
        return around.OrderBy(entry => entry.Bounds.Area).FirstOrDefault(entry => entry.Holds(ring[0]))?.Area;
    }

    private sealed class Entry(Area area, AreaPart part)
    {
        public Envelope Bounds => part.Bounds;

        public Area Area => area;

        private IndexedPointInAreaLocator Locator =>
            field ??= new(
                new Polygon(new LinearRing(part.Shell), Array.ConvertAll(part.Holes, hole => new LinearRing(hole)))
            );

        public bool Holds(Coordinate point) =>
            part.IsCircle
                ? Rings.PositionOf(part.Shell[0]).MetresTo(Rings.PositionOf(point)) <= part.RadiusMetres
                : Locator.Locate(point) != Location.Exterior;
    }
}
