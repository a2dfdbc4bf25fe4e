using Replanner.Formats.Json;
using Replanner.V1;
using static System.FormattableString;

namespace Replanner.Formats.Import;

/// <summary>QGroundControl's .plan file, and the .mission files before it.</summary>
internal static class QgcPlanReader
{
    public static bool Recognises(JsonValue root) => root.Has("fileType") || root.Has("groundStation");

    public static void Read(JsonValue root, MissionDraft draft)
    {
        var mission = root.Has("mission") ? root["mission"] : root;
        if (mission["complexItems"].First(1) is [var old])
        {
            throw old.Fault(
                "this survey has no waypoints in the file; open it in QGroundControl and save it as a plan"
            );
        }

        if (mission["plannedHomePosition"] is { IsAbsent: false } home)
        {
            draft.SetHome(
                ReadPoint(home.Has("coordinate") ? home["coordinate"] : home, AltitudeFrame.SeaLevel),
                root.File
            );
        }

        ReadAircraft(mission, draft);

        ReadItems(mission["items"], draft);
        ReadFence(root["geoFence"], draft);
        foreach (var point in root["rallyPoints"]["points"].Items)
            draft.AddRallyPoint(point.Where, ReadPoint(point, AltitudeFrame.Home));
    }

    private static void ReadAircraft(JsonValue mission, MissionDraft draft)
    {
        if (mission.Has("vehicleType"))
            draft.Flight.MavType ??= (int)mission["vehicleType"].Number;
        if (mission.Has("firmwareType"))
            draft.Flight.Firmware ??= (int)mission["firmwareType"].Number;

        var estimate = draft.Flight.HasWings ? "cruiseSpeed" : "hoverSpeed";
        if (mission.Has(estimate) && !draft.Options.Gives("--cruise-speed"))
        {
            draft.Notes.Add(
                Invariant($"{mission.File.Name}: not carried over: its {estimate} of {mission[estimate].Number} m/s, ")
                    + "which is an estimate and no command; if the vehicle flies at that, give it as --cruise-speed"
            );
        }
    }

    /// <summary>The items inside a survey or a landing pattern are numbered along with the others.</summary>
    private static void ReadItems(JsonValue items, MissionDraft draft)
    {
        var reader = new MavItemReader(draft, items.File);
        var number = 0;
        MavItem Add(MavItem item)
        {
            number++;
            item = item with { Number = number };
            reader.Add(item);
            return item;
        }

        foreach (var item in items.Items)
        {
            if (item["type"].Text != "ComplexItem")
            {
                Add(ReadItem(item));
            }
            else if (LandingPattern.Recognises(item))
            {
                draft.Flight.MavType ??= LandingPattern.VehicleTypeOf(item);
                foreach (var part in LandingPattern.ItemsOf(item))
                    Add(part);
            }
            else
            {
                var parts = item["TransectStyleComplexItem"]["Items"].Items.Select(ReadItem).Select(Add);
                reader.Surveys.Add(SurveyReader.Of(item, [.. parts]));
            }
        }
        reader.Finish();
    }

    private static void ReadFence(JsonValue fence, MissionDraft draft)
    {
        static bool IsExclusion(JsonValue zone) =>
            zone["inclusion"].Element.ValueKind == System.Text.Json.JsonValueKind.False;

        // In version 1 the fence itself holds the only polygon.
        foreach (var zone in fence["polygons"].Items.Append(fence))
        {
            draft.Count(zone.Where);
            if (zone["polygon"] is { Count: > 0 } corners)
            {
                draft.AddPolygon(
                    zone.Where,
                    IsExclusion(zone),
                    corners.Items.Select(point => ReadPoint(point, default))
                );
            }
        }

        foreach (var zone in fence["circles"].Items)
        {
            var circle = zone["circle"];
            draft.AddCircle(
                zone.Where,
                IsExclusion(zone),
                ReadPoint(circle["center"], default),
                circle["radius"].Number
            );
        }

        if (fence.Has("breachReturn"))
            draft.Notes.Add($"{fence.File.Name}: not carried over: the fence's return point");
    }

    private static MavItem ReadItem(JsonValue item)
    {
        // Older files keep the last three parameters apart, and the oldest name the first four.
        var first = item.Has("params")
            ? item["params"].Items
            : [item["param1"], item["param2"], item["param3"], item["param4"]];
        var coordinate = item["coordinate"];
        var count = (item.Has("params") ? item["params"].Count : first.Count()) + coordinate.Count;
        if (count != MavItem.ParameterCount)
            throw item["params"].Fault($"an item has {MavItem.ParameterCount} parameters, not {count}");
        double[] parameters =
        [
            .. first.Concat(coordinate.Items).Select(value => value.IsAbsent ? double.NaN : value.Number),
        ];
        return new MavItem(item.Where, Number: 0, (int)item["command"].Number, (int)item["frame"].Number, parameters)
        {
            JumpId = item.Has("doJumpId") ? (int)item["doJumpId"].Number : null,
        };
    }

    private static GeoPoint ReadPoint(JsonValue point, AltitudeFrame frame)
    {
        var parts = point.First(3);
        if (parts is not [var latitude, var longitude, ..])
            throw point.Fault("must be a latitude, a longitude and an altitude");
        var hasAltitude = parts is [_, _, { IsAbsent: false }];
        return MissionDraft.Point(
            point.Where,
            latitude.Number,
            longitude.Number,
            hasAltitude ? parts[2].Number : null,
            frame
        );
    }
}
