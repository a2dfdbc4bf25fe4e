using System.Globalization;
using System.Text;

namespace Replanner.Tests.Referee;

/// <summary>The results of many flights: for each rule the seeds that broke it, and the shortest such flight.</summary>
internal sealed class Findings
{
    private const int SeedsShown = 8;

    private readonly Lock _adding = new();
    private readonly SortedDictionary<Rule, SortedSet<int>> _seeds = [];
    private readonly SortedDictionary<Rule, Failure> _shortest = [];

    public Tally Tally { get; } = new();

    public int ViolationCount => _seeds.Values.Sum(seeds => seeds.Count);

    public void Add(Flight flight, ViolationException? violation)
    {
        lock (_adding)
        {
            Tally.Add(flight.Tally);
            if (violation is null)
                return;
            _seeds.TryAdd(violation.Rule, []);
            _seeds[violation.Rule].Add(flight.Seed);
            var shortest = _shortest.GetValueOrDefault(violation.Rule);
            if (shortest is null || flight.Transcript.Length < shortest.Flight.Transcript.Length)
                _shortest[violation.Rule] = new Failure(flight, violation);
        }
    }

    public string DescribeViolations()
    {
        var text = new StringBuilder();
        var culture = CultureInfo.InvariantCulture;
        foreach (var (rule, seeds) in _seeds)
        {
            text.AppendLine(
                culture,
                $"{seeds.Count, 9} broke {rule}: seeds {string.Join(" ", seeds.Take(SeedsShown))}"
            );
        }

        foreach (var (flight, violation) in _shortest.Values.OrderBy(failure => failure.Flight.Transcript.Length))
        {
            text.AppendLine();
            text.AppendLine(culture, $"=== Seed {flight.Seed} is the shortest flight that broke {violation.Rule}");
            text.Append(flight.Transcript);
            text.AppendLine(culture, $"{flight.Now, 7:F1} s VIOLATION {violation.Message}");
        }
        return text.ToString();
    }

    private sealed record Failure(Flight Flight, ViolationException Violation);
}
