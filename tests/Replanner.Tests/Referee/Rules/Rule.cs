namespace Replanner.Tests.Referee;

/// <summary>What the referee requires.</summary>
internal enum Rule
{
    // No commanded path enters a zone or leaves the inclusion fence.
    NewPathKeepsToFence,
    StandingPathKeepsToFence,
    WayHomeKeepsToFence,
    ZoneIsLeftByShortestWay,
    NobodyLoitersInZone,
    NobodyTakesOffInZone,

    // No battery is emptied when a landing was possible.
    NoBatteryIsEmptied,

    // A vehicle ends at a landing site, or is told why not.
    LandingAwayHasReason,
    NobodyLandsInZone,
    NobodyIsStrandedNeedlessly,
    LastSiteLostIsWarnedOf,

    // Nothing is visited twice or forgotten.
    NothingIsVisitedTwice,
    VisitsAreReal,
    StatusAgreesWithEvents,
    NothingIsForgotten,
    AmpleMissionVisitsAll,
    FleetOutlivesPlannerFailure,

    // The protocol.
    IdsOnlyGrow,
    PathIsFixedUnderItsId,
    RechargeIsWhereVehicleIs,
    BadSampleChangesNothing,
    EventsHaveNoGaps,
    EveryFlightEnds,
    NothingIsRefusedOrThrown,
}

/// <summary>Ends a flight: what follows a violation would only repeat it.</summary>
internal sealed class ViolationException(Rule rule, string message) : Exception(message)
{
    public Rule Rule => rule;
}

internal static class RuleChecks
{
    public static void Require(this Rule rule, bool holds, string otherwise)
    {
        if (!holds)
            throw new ViolationException(rule, otherwise);
    }
}
