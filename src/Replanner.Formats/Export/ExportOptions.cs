using Replanner.Planning;

namespace Replanner.Formats.Export;

/// <summary>What an export is for, and what it has to say.</summary>
/// <param name="Notes">Gets each note once.</param>
internal sealed record ExportOptions(List<string> Notes)
{
    /// <summary>The MAV_AUTOPILOT to write for; null for the mission's own.</summary>
    public int? Firmware { get; init; }

    public bool AcceptsChanges { get; init; }

    public void Note(string text)
    {
        if (!Notes.Contains(text))
            Notes.Add(text);
    }

    /// <summary>For work that the file cannot hold.</summary>
    public void RefuseUnlessAccepted(string cause)
    {
        if (!AcceptsChanges)
        {
            throw new InvalidInputException(
                "export",
                $"{cause}; give {ImportOptions.AcceptChangesFlag} to leave it out"
            );
        }

        Note($"left out, as accepted: {cause}");
    }
}
