namespace Replanner.Planning.Patrol.Lookahead;

/// <summary>
/// The part of a tour that is flown on one charge, as it is expected to go. A trip is routine if the vehicle sets out
/// with enough to spare for bad luck. Otherwise it is risky, and a recourse policy says when to turn back.
/// </summary>
/// <param name="Start">The position in the tour that it leaves.</param>
/// <param name="End">The position that it reaches.</param>
/// <param name="Departure">How it sets out.</param>
/// <param name="Policy">Null if it is routine.</param>
internal readonly record struct Trip(int Start, int End, Departure Departure, RecoursePolicy? Policy);
