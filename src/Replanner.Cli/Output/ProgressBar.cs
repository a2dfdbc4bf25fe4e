namespace Replanner.Cli.Output;

/// <summary>
/// Shows how many flights are done, on a terminal only, and wipes itself at the end. Any thread may advance it.
/// </summary>
internal sealed class ProgressBar(TextWriter error, long total) : IDisposable
{
    private const int Width = 40;

    // Room for the brackets and the count beside the bar.
    private const int CaptionWidth = 36;
    private const int MaxRedraws = 1000;

    private readonly bool _visible = ReferenceEquals(error, Console.Error) && !Console.IsErrorRedirected;
    private long _done;

    public void Advance()
    {
        var done = Interlocked.Increment(ref _done);
        if (_visible && done * MaxRedraws / total != (done - 1) * MaxRedraws / total)
            error.Write($"\r[{new string('#', (int)(done * Width / total)), -Width}] {done} of {total} flights");
    }

    public void Dispose()
    {
        if (_visible)
            error.Write($"\r{"", Width + CaptionWidth}\r");
    }
}
