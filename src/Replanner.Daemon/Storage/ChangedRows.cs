using Google.Protobuf;
using Replanner.Missions;
using Replanner.V1;

namespace Replanner.Daemon.Storage;

/// <summary>Collects the rows of a mission's state that one step has changed.</summary>
/// <param name="state">After the step.</param>
/// <param name="earlier">Before it, with the same vehicles; null if every row is to be written.</param>
/// <param name="summary">After it.</param>
internal sealed class ChangedRows(MissionState state, MissionState? earlier, MissionSummary summary)
{
    private readonly List<JournalRow> _rows = [];

    /// <summary>The first row of the progress, which every step writes. The kind adds its own fields.</summary>
    public StoredProgress Progress { get; } =
        new()
        {
            Summary = summary.ToByteString(),
            LastCommandId = state.LastCommandId,
            Cancelled = state.Cancelled,
            Outcome = (int)state.Outcome,
            Now = state.Now,
            VehicleRows = state.Vehicles.Length,
        };

    /// <summary>Whether the executive's state of a vehicle has changed.</summary>
    public bool HasChanged(int vehicle) => !ReferenceEquals(state.Vehicles[vehicle], earlier?.Vehicles[vehicle]);

    /// <param name="vehicle">Which.</param>
    /// <param name="row">With the kind's state of it, to which the executive's is added.</param>
    public void AddVehicle(int vehicle, StoredProgress row)
    {
        row.Vehicles.Add(StoredVehicles.Write(state.Vehicles[vehicle]));
        Add(Part.Progress, row, index: 1 + vehicle);
    }

    public void AddRoute(int vehicle, StoredRoute route) =>
        Add(Part.Routes, new StoredRoutes { Routes = { route } }, vehicle);

    public void Add(Part part, IMessage row, int index = 0) => _rows.Add(JournalRow.Of(part, row, index));

    public List<JournalRow> Close()
    {
        Add(Part.Progress, Progress);
        return _rows;
    }
}
