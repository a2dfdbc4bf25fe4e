namespace Replanner.Formats.Import.Tables;

/// <summary>What a row of an INAV mission does. The numbers up to 8 are INAV's own.</summary>
internal enum InavAction
{
    Unknown = 0,
    Waypoint = 1,
    HoldForEver = 2,
    HoldForTime = 3,
    ReturnToHome = 4,
    SetPointOfInterest = 5,
    Jump = 6,
    SetHeading = 7,
    Land = 8,

    /// <summary>INAV has none, but people who write such a table by hand begin with one.</summary>
    TakeOff = 9,
}
