using Google.Protobuf;
using Google.Protobuf.Reflection;
using Replanner.Api;
using Replanner.V1;

namespace Replanner.Formats;

/// <summary>
/// The fence, wind, safety and vehicles of a mission of any kind. All five kinds have these fields under the same
/// names, but generated messages share no type, so they are reached by name.
/// </summary>
internal sealed class FlightFields
{
    private readonly IMessage _problem;

    /// <param name="spec">Must have a problem. Changes are made in it.</param>
    public FlightFields(MissionSpec spec)
    {
        _problem = (IMessage)spec.Field(spec.KindName()).GetValue(spec);
        var vehicles = (IEnumerable<IMessage>)_problem.Field("vehicles").GetValue(_problem);
        Vehicles = [.. vehicles.Select(vehicle => new VehicleFields(vehicle))];
    }

    public IReadOnlyList<VehicleFields> Vehicles { get; }

    public bool HasAnyBattery => Vehicles.Any(vehicle => vehicle.HasBattery);

    /// <summary>Null if the mission has none.</summary>
    public Fence? Fence => (Fence?)_problem.Field("fence").GetValue(_problem);

    /// <summary>Null if the mission has none.</summary>
    public Safety? Safety => (Safety?)_problem.Field("safety").GetValue(_problem);

    public HashSet<string> IdsWithBattery() =>
        [.. Vehicles.Where(vehicle => vehicle.HasBattery).Select(vehicle => vehicle.Id)];

    public Fence EnsureFence() => _problem.Ensure<Fence>("fence");

    public Safety EnsureSafety() => _problem.Ensure<Safety>("safety");

    public Wind EnsureWind() => _problem.Ensure<Wind>("wind");
}

/// <summary>The battery and costs of a vehicle of any kind of mission.</summary>
internal sealed class VehicleFields(IMessage vehicle)
{
    public string Id => (string)vehicle.Field("id").GetValue(vehicle);

    public bool HasBattery => Capacity > 0;

    public double Capacity
    {
        get => (double)vehicle.Field("capacity").GetValue(vehicle);
        set => vehicle.Field("capacity").SetValue(vehicle, value);
    }

    /// <summary>What it starts with; a full battery unless the mission says otherwise.</summary>
    public double Energy
    {
        get => vehicle.Field("energy").HasValue(vehicle) ? (double)vehicle.Field("energy").GetValue(vehicle) : Capacity;
        set => vehicle.Field("energy").SetValue(vehicle, value);
    }

    public EnergyModel? Model
    {
        get => (EnergyModel?)vehicle.Field("energy_model").GetValue(vehicle);
        set => vehicle.Field("energy_model").SetValue(vehicle, value);
    }

    public EnergyModel EnsureModel() => vehicle.Ensure<EnergyModel>("energy_model");
}

file static class MessageFields
{
    public static IFieldAccessor Field(this IMessage message, string name) =>
        message.Descriptor.FindFieldByName(name).Accessor;

    /// <summary>The message in a field; an empty one is put there if it has none.</summary>
    public static T Ensure<T>(this IMessage message, string name)
        where T : IMessage, new()
    {
        var accessor = message.Field(name);
        if (!accessor.HasValue(message))
            accessor.SetValue(message, new T());
        return (T)accessor.GetValue(message);
    }
}
