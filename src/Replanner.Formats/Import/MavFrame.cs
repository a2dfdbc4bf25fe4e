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

    /// <summary>An altitude whose frame is not stated is above home.</summary>
    public static byte Of(V1.AltitudeFrame frame) =>
        frame switch
        {
            V1.AltitudeFrame.SeaLevel => Global,
            V1.AltitudeFrame.Terrain => GlobalTerrainAlt,
            _ => GlobalRelativeAlt,
        };
}
