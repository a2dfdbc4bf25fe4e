using Replanner.Missions.Telemetry;

namespace Replanner.Missions.Execution;

/// <summary>What a vehicle's battery gauge has shown since its latest completion.</summary>
/// <param name="Shown">Its latest believed reading. One that is the same again says nothing new.</param>
/// <param name="Ceiling">The most that the battery can hold, with no recharge.</param>
/// <param name="SuddenLoss">How far it has fallen in leaps, which it may make up if the gauge was at fault.</param>
internal readonly record struct Gauge(double Shown, double Ceiling, double SuddenLoss)
{
    public static Gauge At(double energy) => new(energy, Ceiling: energy, SuddenLoss: 0);

    public bool IsAboveCeiling(double energy, double capacity) => energy > Ceiling + Reading.Tolerance * capacity;

    public Gauge Showing(double energy, bool isSudden, double capacity)
    {
        var suddenLoss = isSudden ? Math.Max(0, SuddenLoss + Shown - energy) : SuddenLoss;
        var ceiling = Math.Min(Ceiling, energy + suddenLoss + Reading.Tolerance * capacity);
        return new Gauge(energy, ceiling, suddenLoss);
    }
}
