using Replanner.Api;
using Replanner.Formats;
using Replanner.Formats.Export;
using Replanner.V1;

namespace Replanner.Tests.Payload;

/// <summary>A file imported, planned and exported.</summary>
internal sealed record Sorties(List<ExportedFile> Files, List<string> Notes, Plan Plan)
{
    public List<List<Item>> Items =>
        Files.ConvertAll(file => file.Ending.EndsWith(".plan") ? Item.OfPlan(file.Text) : Item.OfWpl(file.Text));

    /// <summary>Each sortie's items on a line.</summary>
    public List<string> Lines => Items.ConvertAll(items => string.Join(' ', items));

    public static Sorties Of(
        string text,
        double capacityWh = 200,
        string format = "plan",
        int? firmware = null,
        bool keepsOrder = false
    )
    {
        var (spec, notes) = Support.Files.Load(new ImportOptions(capacityWh), text);
        spec.Patrol.KeepOrder |= keepsOrder;
        return Of(spec, format, new ExportOptions([.. notes]) { Firmware = firmware });
    }

    public static Sorties Of(MissionSpec spec, string format, ExportOptions options)
    {
        var definition = MissionDefinition.Read(spec);
        var plan = definition.PlanAtStatedCosts();
        return new Sorties([.. PlanFiles.Write(format, definition, plan, options)], options.Notes, plan);
    }
}
