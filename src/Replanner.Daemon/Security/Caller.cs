using System.Security.Cryptography.X509Certificates;
using Grpc.Core;

namespace Replanner.Daemon.Security;

internal enum Role
{
    Operator,
    ReadOnly,
    Vehicle,
}

/// <summary>Who is calling.</summary>
/// <param name="Role">What they may do.</param>
/// <param name="Mission">For a vehicle, its mission's id, or * for any.</param>
/// <param name="Vehicle">For a vehicle, its own id.</param>
internal sealed record Caller(Role Role, string Mission = "", string Vehicle = "")
{
    private const string OrganisationalUnitOid = "2.5.4.11";
    private const string CommonNameOid = "2.5.4.3";

    public static Caller Operator { get; } = new(Role.Operator);

    public static Caller Of(ServerCallContext context) => context.GetHttpContext().Features.Get<Caller>()!;

    /// <summary>From a role's name and, for a vehicle, MISSION/VEHICLE. Null if they make no sense.</summary>
    public static Caller? Parse(string? role, string? name) =>
        role switch
        {
            "operator" => Operator,
            "read-only" => new Caller(Role.ReadOnly),
            "vehicle" when name is not null => ParseVehicle(name),
            _ => null,
        };

    /// <summary>
    /// A certificate's organisational unit is its role, and its common name a vehicle's MISSION/VEHICLE.
    /// </summary>
    public static Caller? Of(X509Certificate2 certificate)
    {
        string? Field(string oid) =>
            certificate
                .SubjectName.EnumerateRelativeDistinguishedNames()
                .FirstOrDefault(name => !name.HasMultipleElements && name.GetSingleElementType().Value == oid)
                ?.GetSingleElementValue();
        return Parse(Field(OrganisationalUnitOid), Field(CommonNameOid));
    }

    /// <summary>Whether the role may use a path at all. Whatever is not listed is for operators.</summary>
    public bool MayUse(string path)
    {
        if (Role == Role.Operator || path.StartsWith("/grpc.reflection.", StringComparison.Ordinal))
            return true;
        return path switch
        {
            "/replanner.v1.MissionService/GetMission" => true,
            "/replanner.v1.MissionService/ListMissions" => Role == Role.ReadOnly,
            "/replanner.v1.MissionService/WatchMission" => Role == Role.ReadOnly,
            "/metrics" => Role == Role.ReadOnly,
            "/replanner.v1.VehicleService/Link" => Role == Role.Vehicle,
            _ => false,
        };
    }

    /// <summary>A vehicle is let into its own mission only, and as itself.</summary>
    public void RequireOwn(string missionId, Func<string, bool> isVehicle)
    {
        if (Role != Role.Vehicle)
            return;
        var isOwnMission = Mission == "*" || Mission == missionId;
        if (!isOwnMission || !isVehicle(Vehicle))
        {
            throw Refusal.Of(
                StatusCode.PermissionDenied,
                $"these credentials are for vehicle \"{Vehicle}\" of mission \"{Mission}\" only"
            );
        }
    }

    private static Caller? ParseVehicle(string name)
    {
        var slash = name.LastIndexOf('/');
        var hasBothParts = slash > 0 && slash < name.Length - 1;
        return hasBothParts ? new Caller(Role.Vehicle, name[..slash], name[(slash + 1)..]) : null;
    }
}
