using Microsoft.Data.Sqlite;
using Replanner.Api;
using Replanner.Daemon.Storage;
using Replanner.Missions;
using Replanner.Missions.Patrol;
using Replanner.Tests.Support;
using Replanner.V1;

namespace Replanner.Tests.Daemon;

public sealed class JournalTests : IDisposable
{
    private const long Key = 1;

    private readonly TemporaryFolder _folder = new();
    private readonly Journal _journal;

    public JournalTests() => _journal = Journal.Open(_folder.Path);

    public void Dispose()
    {
        _journal.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task A_large_row_counts_only_once_it_is_committed_and_the_one_before_is_swept()
    {
        var first = SpecOf('a');
        var second = SpecOf('b');
        await _journal.CommitAsync(new JournalEntry(Key, [JournalRow.Of(Part.Spec, first)]));
        var pieces = Count("pieces");
        Assert.True(pieces > 1);

        var staged = await _journal.StageAsync(Key, JournalRow.Of(Part.Spec, second));
        Assert.Equal(first, _journal.Reader.ReadSpec(Key));
        await _journal.CommitAsync(new JournalEntry(Key, [staged]));
        await _journal.SweepAsync(Key, staged);
        Assert.Equal(second, _journal.Reader.ReadSpec(Key));
        Assert.Equal(pieces, Count("pieces"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_staged_row_outlives_the_sweep_for_a_later_one(bool isLaterCommitted)
    {
        await _journal.CommitAsync(new JournalEntry(Key, [JournalRow.Of(Part.Spec, SpecOf('a'))]));
        var pieces = Count("pieces");
        var change = await _journal.StageAsync(Key, JournalRow.Of(Part.Spec, SpecOf('b')));
        var rewrite = await _journal.StageAsync(Key, JournalRow.Of(Part.Spec, SpecOf('a')));
        if (isLaterCommitted)
            await _journal.CommitAsync(new JournalEntry(Key, [rewrite]));
        await _journal.SweepAsync(Key, rewrite);

        await _journal.CommitAsync(new JournalEntry(Key, [change]));
        await _journal.SweepAsync(Key, change);
        Assert.Equal(SpecOf('b'), _journal.Reader.ReadSpec(Key));
        Assert.Equal(pieces, Count("pieces"));
    }

    [Theory]
    [InlineData("pieces")]
    [InlineData("pieces WHERE rowid = (SELECT max(rowid) FROM pieces)")]
    public async Task A_row_whose_pieces_are_not_all_there_is_not_committed(string lost)
    {
        var first = new MissionSpec { Id = "first" };
        await _journal.CommitAsync(new JournalEntry(Key, [JournalRow.Of(Part.Spec, first)]));
        var staged = await _journal.StageAsync(Key, JournalRow.Of(Part.Spec, SpecOf('b')));
        using (var database = Schema.Connect(_journal.Reader.Path, SqliteOpenMode.ReadWrite))
            database.Run($"DELETE FROM {lost}");

        await Assert.ThrowsAsync<JournalException>(() => _journal.CommitAsync(new JournalEntry(Key, [staged])));
        Assert.Equal(first, _journal.Reader.ReadSpec(Key));
        Assert.Null(_journal.Fault);
    }

    [Fact]
    public void The_format_is_2_and_a_draft_of_it_that_has_no_pieces_is_refused()
    {
        Assert.Equal(2, _journal.Reader.CheckVersion());
        using var draft = new TemporaryFolder();
        Journal.Open(draft.Path).Dispose();
        using (var database = Schema.Connect(draft[Schema.FileName], SqliteOpenMode.ReadWrite))
            database.Run("DROP TABLE pieces");
        Assert.Throws<JournalException>(() => Journal.Open(draft.Path));
    }

    [Fact]
    public async Task What_a_crash_left_of_a_creation_or_a_deletion_is_found_and_swept()
    {
        var events = Enumerable.Range(1, 1200).Select(i => JournalRow.Of(new Event { Sequence = (ulong)i }));
        foreach (var key in new[] { 1, 2 })
            await _journal.CommitAsync(new JournalEntry(key, [JournalRow.Of(Part.Spec, SpecOf('a')), .. events]));
        var piecesEach = Count("pieces") / 2;
        await _journal.DeleteAsync(2);
        await _journal.StageAsync(3, JournalRow.Of(Part.Spec, SpecOf('c')));
        Assert.Equal([2, 3], _journal.Reader.ReadOrphans());

        foreach (var key in new[] { 1, 2, 3 })
            await _journal.SweepAsync(key);
        Assert.Equal((1200, piecesEach), (Count("records"), Count("pieces")));
        Assert.Equal(SpecOf('a'), _journal.Reader.ReadSpec(1));
    }

    [Fact]
    public async Task A_visit_writes_little_however_many_visits_and_vehicles_there_are()
    {
        const int Targets = 20_000;
        var spec = Patrols.Spec("s-t:10");
        spec.Patrol.Nodes.Add(Enumerable.Range(0, Targets).Select(i => new Node { Id = $"n{i}", Reward = 1 }));
        spec.Patrol.Vehicles.Add(
            Enumerable.Range(2, 99).Select(i => new PatrolVehicle(spec.Patrol.Vehicles[0]) { Id = $"v{i}" })
        );
        var definition = MissionDefinition.Reread(spec);
        var fresh = new MissionRecord(definition, new(), MissionState.Of(definition.Mission), new());
        var stored = Visiting(fresh, Enumerable.Range(2, Targets - 200));
        await _journal.CommitAsync(stored.Since(null, Key, []));

        foreach (var node in Enumerable.Range(Targets - 198, 200))
        {
            var next = Visiting(stored, [node]);
            var entry = next.Since(stored, Key, []);
            Assert.InRange(entry.Rows.Sum(row => row.Body!.Length), 1, 1000);
            await _journal.CommitAsync(entry);
            stored = next;
        }

        var loaded = MissionRecord.Load(_journal.Reader, Key).State;
        Assert.Equal(Enumerable.Range(2, Targets), loaded.Kind.Visited);
        Assert.Equal(stored.State.Kind.Score, loaded.Kind.Score);
        Assert.Equal(
            stored.State.Vehicles.Select(vehicle => vehicle.Hops),
            loaded.Vehicles.Select(vehicle => vehicle.Hops)
        );
    }

    [Fact]
    public async Task The_log_is_copied_into_the_file_once_it_is_long()
    {
        const int Megabytes = 6;
        for (var key = 1; key <= Megabytes; key++)
            await _journal.CommitAsync(new JournalEntry(key, [JournalRow.Of(Part.Spec, SpecOf('a'))]));
        await TestDaemon.UntilAsync(() => Task.FromResult(new FileInfo(_journal.Reader.Path).Length > 3 << 20));
    }

    private static MissionSpec SpecOf(char letter) => new() { Planner = new string(letter, 1 << 20) };

    /// <summary>After the eighth vehicle has made one more hop.</summary>
    private static MissionRecord Visiting(MissionRecord record, IEnumerable<int> nodes)
    {
        var patrol = (PatrolMission)record.State.Kind;
        var targets = nodes.Aggregate(patrol.Targets, (ledger, node) => ledger.Visit(node, reward: 1));
        var vehicle = record.State.Vehicles[7];
        var vehicles = record.State.Vehicles.SetItem(7, vehicle with { Hops = vehicle.Hops + 1 });
        return record with
        {
            State = record.State with { Kind = patrol with { Targets = targets }, Vehicles = vehicles },
        };
    }

    private long Count(string table)
    {
        using var database = Schema.Connect(_journal.Reader.Path, SqliteOpenMode.ReadOnly);
        return (long)database.Run($"SELECT count(*) FROM {table}")!;
    }
}
