namespace Replanner.Planning.Recon;

/// <summary>A value as a linear function of the information that a vehicle carries.</summary>
internal readonly record struct ValueLine(double Slope, double Intercept)
{
    public double At(double carried) => Slope * carried + Intercept;
}

/// <summary>
/// For each of a run of states, the few lines that are highest somewhere in a range, all in one array. The states are
/// filled in order: offer the candidates, keep their envelope, and close the state.
/// </summary>
internal sealed class UpperEnvelopes(int states)
{
    private const int FirstLineCapacity = 1024;
    private const int FirstCandidateCapacity = 256;

    // A line counts as above the crossing of two others only by more than this share.
    private const double Tolerance = 1e-14;

    // Where each state's lines begin, and at the end their number.
    private readonly int[] _firstLine = new int[states + 1];
    private ValueLine[] _lines = new ValueLine[FirstLineCapacity];
    private ValueLine[] _candidates = new ValueLine[FirstCandidateCapacity];
    private int _candidateCount;

    /// <summary>The lines kept, of all states together.</summary>
    public int LineCount { get; private set; }

    public ReadOnlySpan<ValueLine> LinesOf(int state) => _lines.AsSpan(_firstLine[state].._firstLine[state + 1]);

    /// <summary>The highest of a state's lines at a point, and at least 0.</summary>
    public double ValueAt(int state, double carried)
    {
        var best = 0.0;
        foreach (var line in LinesOf(state))
            best = Math.Max(best, line.At(carried));
        return best;
    }

    public void Offer(ValueLine line)
    {
        if (_candidateCount == _candidates.Length)
            Array.Resize(ref _candidates, 2 * _candidateCount);
        _candidates[_candidateCount++] = line;
    }

    /// <summary>Keeps the candidates that are highest somewhere in a range, and forgets the others.</summary>
    public void KeepEnvelope(double leastCarried, double mostCarried)
    {
        var first = HighestCandidateAt(leastCarried);
        var last = HighestCandidateAt(mostCarried);
        Keep(first);
        KeepUpTo(first, last);
        _candidateCount = 0;
    }

    /// <summary>The lines kept since the state before was closed are this state's.</summary>
    public void Close(int state) => _firstLine[state + 1] = LineCount;

    private ValueLine HighestCandidateAt(double carried)
    {
        var best = default(ValueLine);
        var highest = -1.0;
        foreach (var line in _candidates.AsSpan(0, _candidateCount))
        {
            var value = line.At(carried);
            if (value > highest)
            {
                best = line;
                highest = value;
            }
        }
        return best;
    }

    /// <summary>
    /// Keeps the envelope after one line, up to and including a steeper one. If a third is above the two where they
    /// cross, it is on the envelope and divides the work.
    /// </summary>
    private void KeepUpTo(ValueLine flat, ValueLine steep)
    {
        if (steep.Slope <= flat.Slope)
            return;
        var crossing = (flat.Intercept - steep.Intercept) / (steep.Slope - flat.Slope);
        var third = HighestCandidateAt(crossing);
        var slopeIsBetween = third.Slope > flat.Slope && third.Slope < steep.Slope;
        if (slopeIsBetween && third.At(crossing) > flat.At(crossing) * (1 + Tolerance))
        {
            KeepUpTo(flat, third);
            KeepUpTo(third, steep);
        }
        else
        {
            Keep(steep);
        }
    }

    private void Keep(ValueLine line)
    {
        if (LineCount == _lines.Length)
            Array.Resize(ref _lines, 2 * LineCount);
        _lines[LineCount++] = line;
    }
}
