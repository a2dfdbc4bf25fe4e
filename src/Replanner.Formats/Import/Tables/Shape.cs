using Replanner.V1;

namespace Replanner.Formats.Import.Tables;

/// <summary>
/// Where a row is: one point, or those of a line or a polygon in a cell of WKT. None has an altitude.
/// </summary>
internal sealed record Shape(IReadOnlyList<GeoPoint> Points, bool IsArea = false);
