using Replanner.Missions.Guard;

namespace Replanner.Missions.Execution;

/// <summary>
/// How far the guard may count on a vehicle's samples, by what it has promised and what it has shown.
/// </summary>
/// <param name="LongestMetres">The farthest that it is taken to fly between two of them.</param>
/// <param name="InGoodTime">How many in a row have come from mid-hop, up to the number that earns trust.</param>
internal readonly record struct Sampling(double LongestMetres, int InGoodTime)
{
    /// <summary>The gap that is counted on for a vehicle that has promised none.</summary>
    public const double DefaultGapSeconds = 10;

    private const int SamplesForTrust = 2;

    // A stride allows for a tailwind, and for the time that a turn takes to arrive.
    private const double StrideShare = 1.5;

    // Samples that are further apart than this share of a charge are as good as none.
    private const double MostChargePerGap = 0.1;

    /// <summary>Null if the samples cannot be counted on.</summary>
    public double? StrideMetres => InGoodTime >= SamplesForTrust ? StrideShare * LongestMetres : null;

    /// <summary>A promise that is made again does not undo what the samples have shown since the first.</summary>
    public Sampling Promising(double gapSeconds, bool isFirstHello, TravelModel model)
    {
        var metres = gapSeconds * model.Paths!.Model.Speed;
        if (IsTooFar(metres, model))
            return default;
        return new Sampling(Math.Max(LongestMetres, metres), isFirstHello ? SamplesForTrust : InGoodTime);
    }

    /// <summary>After so many metres with no word, ended by a sample in mid-hop or else by one at a node.</summary>
    public Sampling After(double metres, bool isMidHop, TravelModel model)
    {
        if (IsTooFar(metres, model))
            return default;
        if (InGoodTime == 0 && !isMidHop)
            return this;

        var longest = LongestMetres == 0 ? DefaultGapSeconds * model.Paths!.Model.Speed : LongestMetres;
        return new Sampling(Math.Max(longest, metres), Math.Min(SamplesForTrust, InGoodTime + (isMidHop ? 1 : 0)));
    }

    private static bool IsTooFar(double metres, TravelModel model) =>
        model.Paths!.Model.CruiseCost(metres) > MostChargePerGap * model.Capacity;
}
