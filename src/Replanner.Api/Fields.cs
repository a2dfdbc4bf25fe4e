using Replanner.Planning;

namespace Replanner.Api;

/// <summary>Reads nested messages so that a fault carries its whole path.</summary>
internal static class Fields
{
    private const int LongestId = 128;

    /// <summary>The name of the field that holds a spec's problem.</summary>
    public static string KindName(this V1.MissionSpec spec) => spec.ProblemCase.ToString().ToLowerInvariant();

    /// <summary>Reads a nested message; a fault in it gets the field's name in front.</summary>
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

    /// <summary>Reads a repeated field; a fault in an element gets the field's name and the index in front.</summary>
    public static TModel[] Each<TMessage, TModel>(
        string field,
        IList<TMessage> messages,
        Func<TMessage, int, TModel> read
    )
    {
        var models = new TModel[messages.Count];
        CheckEach(field, messages, (message, i) => models[i] = read(message, i));
        return models;
    }

    /// <summary>Like <see cref="Each"/>, for elements that give no model.</summary>
    public static void CheckEach<TMessage>(string field, IList<TMessage> messages, Action<TMessage, int> check)
    {
        for (var i = 0; i < messages.Count; i++)
        {
            try
            {
                check(messages[i], i);
            }
            catch (InvalidInputException fault)
            {
                throw fault.Under($"{field}[{i}].");
            }
        }
    }

    public static string Id(string id, string field)
    {
        if (id.Length == 0)
            throw new InvalidInputException(field, "is required");
        if (id.Length > LongestId)
            throw new InvalidInputException(field, $"is longer than {LongestId} characters");
        if (id.Any(char.IsControl))
            throw new InvalidInputException(field, "holds a control character");
        return id;
    }

    /// <summary>
    /// Checks that a list is neither empty nor too long, and that its ids differ. Returns each id's index.
    /// </summary>
    public static Dictionary<string, int> Ids<T>(string field, IList<T> messages, Func<T, string> idOf, int most)
    {
        if (messages.Count == 0)
            throw new InvalidInputException(field, "at least one is required");
        AtMost(field, messages.Count, most);

        var ids = new Dictionary<string, int>();
        CheckEach(field, messages, (message, i) =>
        {
            var id = Id(idOf(message), "id");
            if (!ids.TryAdd(id, i))
                throw new InvalidInputException("id", $"\"{id}\" is also the id of {field}[{ids[id]}]");
        });
        return ids;
    }

    /// <summary>Checks the length of a repeated field.</summary>
    public static void AtMost(string field, int count, int most)
    {
        if (count > most)
            throw new InvalidInputException(field, $"there are {count}, and at most {most} are possible");
    }

    public static double PositiveUpTo(double value, double most, string field)
    {
        Require.Positive(value, field);
        return Require.Between(value, 0, most, field);
    }

    /// <summary>The index of an id that a field refers to.</summary>
    public static int Find(this Dictionary<string, int> ids, string id, string field, string what)
    {
        if (ids.TryGetValue(id, out var index))
            return index;
        throw new InvalidInputException(field, id.Length == 0 ? "is required" : $"there is no {what} {Quote(id)}");
    }

    /// <summary>Unchecked text for a message, cut short so that it fits a status.</summary>
    public static string Quote(string text) => $"\"{Shorten(text)}\"";

    public static string Shorten(string text) =>
        text.Length <= LongestId ? text : $"{UserText.Cut(text, LongestId)}...";
}
