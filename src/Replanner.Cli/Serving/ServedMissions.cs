using Replanner.V1;

namespace Replanner.Cli.Serving;

internal static class ServedMissions
{
    /// <summary>The whole spec, which a daemon does not give of a mission that is isolated.</summary>
    /// <exception cref="IOException">It is isolated; the message says why.</exception>
    public static MissionSpec SpecToFly(this Mission mission)
    {
        if (mission.Status.Fault.Length > 0)
            throw new IOException($"mission \"{mission.Id}\" is isolated: {mission.Status.Fault}. Retry it first");
        return mission.Spec;
    }
}
