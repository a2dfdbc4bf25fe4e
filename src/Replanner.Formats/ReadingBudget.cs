using Replanner.Planning;
using static System.FormattableString;

namespace Replanner.Formats;

/// <summary>Refuses the files of one mission before they are parsed, if together they are too much to read.</summary>
/// <param name="timeLimitSeconds">The time in which they are to be read and planned, if there is one.</param>
internal sealed class ReadingBudget(double? timeLimitSeconds = null)
{
    // Reading may take this share of the time limit, and so many seconds however short the limit is.
    private const double ShareOfTimeLimit = 0.8;
    private const double FreeSeconds = 0.15;
    private const double SecondsPerNanosecond = 1e-9;

    private readonly Dictionary<Syntax, (long Bytes, long Marks)> _spent = [];
    private double _seconds;

    public void Admit(SourceFile file, Syntax syntax)
    {
        var together = _spent.TryGetValue(syntax, out var earlier) ? "with the files before it, " : "";
        var bytes = file.Utf8.Length;
        if (earlier.Bytes + bytes > syntax.MostMegabytes << 20)
            throw file.Fault($"{together}is larger than {syntax.MostMegabytes} MB, the limit for {syntax.Name}");

        var marks = syntax.CountMarks(file.Utf8.Span);
        if (earlier.Marks + marks > syntax.MostMarks)
        {
            throw file.Fault(
                $"{together}has {earlier.Marks + marks} {syntax.MarksName}; "
                    + $"at most {syntax.MostMarks} are possible in {syntax.Name}"
            );
        }

        _spent[syntax] = (earlier.Bytes + bytes, earlier.Marks + marks);
        Spend(
            bytes * syntax.NanosecondsPerByte + marks * syntax.NanosecondsPerMark,
            $"{file.Name}, which has {bytes >> 20} MB{(marks > 0 ? $" and {marks} {syntax.MarksName}" : "")}"
        );
    }

    /// <summary>For work that is about to be done.</summary>
    public void Spend(double nanoseconds, string what)
    {
        _seconds += nanoseconds * SecondsPerNanosecond;
        RequireTime(_seconds, what);
    }

    /// <summary>Refuses a file before it is fetched, if its size alone is too much for the quickest reader.</summary>
    public void Expect(string name, long bytes) =>
        RequireTime(
            _seconds + bytes * Syntax.Message.NanosecondsPerByte * SecondsPerNanosecond,
            $"{name}, which has {bytes >> 20} MB"
        );

    private void RequireTime(double readingSeconds, string what)
    {
        var neededSeconds = (readingSeconds - FreeSeconds) / ShareOfTimeLimit;
        if (neededSeconds > timeLimitSeconds)
        {
            throw new InvalidInputException(
                "--time-limit",
                Invariant(
                    $"{timeLimitSeconds} is too short to read {what}; give at least {Math.Ceiling(neededSeconds)}"
                )
            );
        }
    }
}
