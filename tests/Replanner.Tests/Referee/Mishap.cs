namespace Replanner.Tests.Referee;

internal enum Mishap
{
    ZoneAhead,
    ZoneOverVehicle,
    ZoneOverGoal,
    ZoneOverLandingSite,
    ZoneElsewhere,
    ClosedHop,
    ClosedHopUnderWay,
    ClosedDepot,
    Cancel,
    Restart,
    LostLink,
    SampleWithoutFix,
    SampleThatJumps,
    GaugeEmpty,
    GaugeFull,
    PlannerFailure,
}
