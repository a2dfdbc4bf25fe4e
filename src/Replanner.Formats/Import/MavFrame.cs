namespace Replanner.Formats.Import;

/// <summary>The MAV_FRAME numbers, which say what an item's altitude is measured from.</summary>
internal static class MavFrame
{
    /// <summary>Above mean sea level.</summary>
    public const byte Global = 0;

    /// <summary>The item has no coordinates.</summary>
    public const byte Mission = 2;

    /// <summary>Above home.</summary>
    public const byte GlobalRelativeAlt = 3;

    /// <summary>Above the terrain.</summary>
    public const byte GlobalTerrainAlt = 10;

    // Synonyms of the three global frames.
    public const byte GlobalInt = 5;
    public const byte GlobalRelativeAltInt = 6;
    public const byte GlobalTerrainAltInt = 11;
}
