using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Replanner.Formats;
using Replanner.Formats.Json;
using Replanner.Planning;

namespace Replanner.Cli.Serving;

/// <summary>
/// A command's options, each taken from its flag, else from the environment, else from the configuration file.
/// </summary>
internal sealed class Settings
{
    private readonly Dictionary<string, (string Value, string Source)> _values = [];

    /// <param name="parsed">The command line.</param>
    /// <param name="options">
    /// For --data-dir, the variable is REPLANNER_DATA_DIR and the file's key is "data-dir".
    /// </param>
    /// <param name="config">The option that names the file.</param>
    /// <param name="environment">Looks up a variable.</param>
    public Settings(
        ParseResult parsed,
        IReadOnlyCollection<Option> options,
        Option config,
        Func<string, string?> environment
    )
    {
        foreach (var option in options.Append(config))
        {
            var variable = "REPLANNER_" + option.Name[2..].Replace('-', '_').ToUpperInvariant();
            if (parsed.GetResult(option) is { Implicit: false } given)
                _values[option.Name] = (given.Tokens is [.., var token] ? token.Value : "true", option.Name);
            else if (environment(variable) is { Length: > 0 } value)
                _values[option.Name] = (value, variable);
        }
        if (Text(config) is { } path)
            AddFile(SourceFile.Read(path, []), [.. options.Select(option => option.Name[2..])]);
    }

    public string? Text(Option option) => _values.TryGetValue(option.Name, out var given) ? given.Value : null;

    /// <summary>The flag, variable or key that gave the option, for a message.</summary>
    public string Source(Option option) => _values.TryGetValue(option.Name, out var given) ? given.Source : option.Name;

    public double? Number(Option option, double least, double most)
    {
        if (Text(option) is not { } text)
            return null;
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            throw new InvalidInputException(Source(option), $"{Api.Fields.Quote(text)} is not a number");
        return Require.Between(number, least, most, Source(option));
    }

    /// <summary>One of the choices; the first if the option is not given.</summary>
    public string Choice(Option option, params string[] choices)
    {
        if (Text(option) is not { } text)
            return choices[0];
        return choices.FirstOrDefault(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidInputException(Source(option), $"must be one of {string.Join(", ", choices)}");
    }

    private void AddFile(SourceFile file, string[] keys)
    {
        using var document = JsonValue.Parse(file);
        var root = new JsonValue(document.RootElement, file);
        if (root.Element.ValueKind != JsonValueKind.Object)
            throw root.Fault("must be an object, in braces");
        foreach (var property in root.Element.EnumerateObject())
        {
            var value = root.Member(property.Name, property.Value);
            if (!keys.Contains(property.Name))
                throw value.Fault($"unknown option; {Spelling.Suggest(property.Name, keys)}");
            if (value.Element.ValueKind is JsonValueKind.Object or JsonValueKind.Array || value.Text is "")
                throw value.Fault("must be some text, a number, true or false");
            if (!value.IsAbsent)
                _values.TryAdd("--" + property.Name, (value.Text ?? property.Value.GetRawText(), value.Where));
        }
    }
}
