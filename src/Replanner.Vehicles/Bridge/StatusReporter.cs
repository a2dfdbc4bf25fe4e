using Replanner.Vehicles.Mavlink;

namespace Replanner.Vehicles.Bridge;

/// <summary>
/// Tells the operator, on the terminal and on the ground station. The same words are not said twice in a row.
/// </summary>
internal sealed class StatusReporter(MavlinkEndpoint endpoint, Action<string> print)
{
    private string _last = "";

    public void Info(string text) => Report(text, isWarning: false);

    public void Warn(string text) => Report(text, isWarning: true);

    private void Report(string text, bool isWarning)
    {
        if (text == _last)
            return;
        _last = text;
        print(text);
        endpoint.SendStatusText($"Replanner: {text}", isWarning);
    }
}
