using Replanner.Planning;

namespace Replanner.Missions;

/// <summary>A search to run outside the step function. Its result comes back as an input.</summary>
internal abstract record PlanRequest(int Vehicle, long Ticket)
{
    /// <summary>In place of a vehicle.</summary>
    public const int WholeFleet = -1;

    /// <summary>Whether there is no earlier plan to start from, so that it will take long.</summary>
    public abstract bool IsFirst { get; }

    public abstract MissionInput.Planned Solve(Deadline deadline);

    /// <summary>The answer when the search could not be run.</summary>
    public abstract MissionInput.Planned Failed(string cause);
}
