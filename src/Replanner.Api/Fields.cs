using Replanner.Planning;

namespace Replanner.Api;

/// <summary>Reads nested messages so that a fault carries its whole path.</summary>
internal static class Fields
{
    /// <summary>The name of the field that holds a spec's problem.</summary>
    public static string KindName(this V1.MissionSpec spec) => spec.ProblemCase.ToString().ToLowerInvariant();

    private const int LongestId = 128;

    public static T Under<T>(string field, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidInputException fault)
        {
            throw fault.Under(field + ".");
        }
    }

    public static TModel[] Each<TMessage, TModel>(
        string field,
        IList<TMessage> messages,
        Func<TMessage, int, TModel> read
    )
    {
        var models = new TModel[messages.Count];
        for (var i = 0; i < models.Length; i++)
        {
            try
            {
                models[i] = read(messages[i], i);
            }
            catch (InvalidInputException fault)
            {
                throw fault.Under($"{field}[{i}].");
            }
        }
        return models;
    }

    public static string Id(string id, string field) =>
        id.Length == 0 ? throw new InvalidInputException(field, "is required")
        : id.Length > LongestId ? throw new InvalidInputException(field, $"is longer than {LongestId} characters")
        : id.Any(char.IsControl) ? throw new InvalidInputException(field, "holds a control character")
        : id;

    /// <summary>Checks that a list is neither empty nor too long, and that its ids differ. Returns each id's index.</summary>
    public static Dictionary<string, int> Ids<T>(string field, IList<T> messages, Func<T, string> idOf, int most)
    {
        if (messages.Count == 0 || messages.Count > most)
        {
            throw new InvalidInputException(
                field,
                messages.Count == 0
                    ? "at least one is required"
                    : $"there are {messages.Count}, and at most {most} are possible"
            );
        }

        var ids = new Dictionary<string, int>();
        Each(field, messages, (message, i) =>
            ids.TryAdd(Id(idOf(message), "id"), i)
                ? i
                : throw new InvalidInputException(
                    "id",
                    $"\"{idOf(message)}\" is also the id of {field}[{ids[idOf(message)]}]"
                )
        );
        return ids;
    }

    public static int Find(this Dictionary<string, int> ids, string id, string field, string what) =>
        ids.TryGetValue(id, out var index)
            ? index
            : throw new InvalidInputException(
                field,
                id.Length == 0 ? "is required" : $"there is no {what} {Quote(id)}"
            );

    /// <summary>Unchecked text for a message, cut short so that it fits a status.</summary>
    public static string Quote(string text) => text.Length <= LongestId ? $"\"{text}\"" : $"\"{text[..LongestId]}...\"";
}
