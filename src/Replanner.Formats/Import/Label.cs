using System.Text;
using Replanner.Api;
using Replanner.Planning;

namespace Replanner.Formats.Import;

/// <summary>
/// What a map or table calls something, and so what it is. One label may serve thousands of points or polygons, so
/// each answer is worked out once.
/// </summary>
/// <param name="role">The file's own word for what it is, if it has one.</param>
/// <param name="name">Its name, if it has one.</param>
internal sealed class Label(string? role, string? name)
{
    private const int MaxIdLength = 100;

    private bool? _isExclusion;

    /// <summary>The name as an id; empty if there is none.</summary>
    public string Id { get; } = IdOf(name).Trim();

    /// <summary>What it is as a point, in lower case. With no role, a name of "home" makes it home.</summary>
    public string PointRole { get; } = PointRoleOf(role, name);

    /// <summary>The beginning of a name, without what an id may not hold.</summary>
    public static string IdOf(ReadOnlySpan<char> name)
    {
        var id = new StringBuilder();
        for (var i = 0; i < name.Length && id.Length <= MaxIdLength; i++)
        {
            if (!char.IsControl(name[i]))
                id.Append(name[i]);
        }
        return UserText.Cut(id.ToString(), MaxIdLength);
    }

    /// <summary>An area could be a fence, a no-fly zone or a field to survey, so it must say which.</summary>
    public bool IsExclusion(string where)
    {
        _isExclusion ??= ReadAsArea(where);
        return _isExclusion.Value;
    }

    private static string PointRoleOf(string? role, string? name)
    {
        if (!string.IsNullOrWhiteSpace(role))
            return Fields.Shorten(role.Trim()).ToLowerInvariant();
        return "home".Equals(name, StringComparison.OrdinalIgnoreCase) ? "home" : "target";
    }

    private bool ReadAsArea(string where)
    {
        var text = role ?? name ?? "";
        if (text.Length > SourceLine.MaxLength)
        {
            throw new InvalidInputException(
                where,
                $"this area's name is longer than {SourceLine.MaxLength} characters"
            );
        }

        var words = CsvLine.Key(text, keepsDigits: false);
        if (words.Contains("exclusion") || words.Contains("nofly"))
            return true;
        if (words.Contains("inclusion") || words.Contains("fence"))
            return false;
        throw new InvalidInputException(
            where,
            "this is an area, not a route. Name it \"fence\" or \"no-fly\" to use it as one; to survey it, "
                + "plan the survey in a ground station"
        );
    }
}
