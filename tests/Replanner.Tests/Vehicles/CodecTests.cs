using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using Replanner.Tests.Support;
using Replanner.Vehicles.Mavlink;
using Replanner.Vehicles.Mavlink.Wire;

namespace Replanner.Tests.Vehicles;

public class CodecTests
{
    // Each record of a telemetry log begins with a timestamp of this many bytes.
    private const int StampLength = 8;

    private static readonly ICodec[] Codecs =
    [
        .. typeof(IMessage)
            .Assembly.GetTypes()
            .Where(type => type.IsValueType && type.IsAssignableTo(typeof(IMessage)))
            .Select(type => (ICodec)Activator.CreateInstance(typeof(Codec<>).MakeGenericType(type))!),
    ];

    private interface ICodec
    {
        int Id { get; }

        JsonObject? Read(byte[] frame);

        byte[] WriteRandom(Random random, FrameWriter writer, bool asV2);
    }

    [Theory]
    [InlineData("dronekit_copter.tlog")]
    [InlineData("cuav_quadplane.tlog")]
    [InlineData("cuav_plane_batterystatus.tlog")]
    [InlineData("fmt_simulated_goto.tlog")]
    public void Real_logs_decode_to_their_counts_and_to_the_other_codecs_fields(string name)
    {
        var row = File.ReadLines(Repository.SharedData("logs/index.tsv"))
            .Select(line => line.Split('\t'))
            .Single(cells => cells[0] == name);
        var log = TelemetryLog.Read(Repository.SharedData($"logs/{name}"));

        // The index also counts a last frame that is cut off.
        Assert.Equal((row[1], 0), ($"{log.Records.Count + (log.IsCutOff ? 1 : 0)}", log.DamagedBytes));
        Assert.Equal(
            row[2],
            $"{log.Records.Count(record => new Frame(record.Frame.Span).Is(out GlobalPositionInt _))}"
        );

        using var node = MockAutopilot.Start("wire.js");
        var frames = log.Records.Select(record => record.Frame.ToArray());
        AssertBothRead(node, [.. frames.Where(frame => Codecs.Any(codec => codec.Id == new Frame(frame).MessageId))]);
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(2, null)]
    [InlineData(2, "a passphrase")]
    public void Every_message_agrees_with_the_other_codec_in_both_directions(int version, string? passphrase)
    {
        using var node = MockAutopilot.Start("wire.js");
        var random = new Random(version);
        var signing = passphrase is null ? null : new Signing(Signing.KeyOf(passphrase), TimeProvider.System);
        var writer = new FrameWriter(MavlinkEndpoint.OnboardComputer, signing);
        var time = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        foreach (var codec in Codecs)
        {
            byte[][] ours = [.. Enumerable.Range(0, 20).Select(_ => codec.WriteRandom(random, writer, version == 2))];
            AssertBothRead(node, ours, passphrase);
            foreach (var values in ours.Select(codec.Read))
            {
                var question = JsonSerializer.Serialize(
                    new
                    {
                        id = codec.Id,
                        values,
                        version,
                        passphrase,
                        time,
                    }
                );
                time++;
                var theirs = Convert.FromHexString(node.Ask(question).Trim('"'));
                Assert.Equal(theirs.Length, Frame.Measure(theirs));
                Assert.True(signing?.Accepts(new Frame(theirs)) ?? true);
                Assert.Equal(values!.ToJsonString(), codec.Read(theirs)!.ToJsonString());
            }
        }
    }

    [Fact]
    public void Signing_refuses_what_is_unsigned_forged_replayed_or_old()
    {
        var time = new FakeTimeProvider(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));
        byte[] Signed(string key) =>
            new FrameWriter(1, new Signing(Signing.KeyOf(key), time)).Write(new Heartbeat { Type = 2 }).ToArray();
        var receiver = new Signing(Signing.KeyOf("right"), time);
        var old = Signed("right");
        time.Advance(TimeSpan.FromSeconds(61));

        Assert.False(receiver.Accepts(new Frame(old)));
        Assert.False(receiver.Accepts(new Frame(Signed("wrong"))));
        Assert.False(receiver.Accepts(new Frame(new FrameWriter(1).Write(default(Heartbeat)))));
        Assert.True(receiver.Accepts(new Frame(Signed("right"))));
        Assert.False(receiver.Accepts(new Frame(Signed("right"))));
    }

    [Fact]
    public void Frames_are_found_again_after_noise_however_the_stream_is_cut_and_nothing_is_allocated()
    {
        var random = new Random(7);
        var writer = new FrameWriter(1);
        var stream = new List<byte>();
        for (var i = 0u; i < 5000; i++)
        {
            var noise = new byte[random.Next(40)];
            random.NextBytes(noise);
            stream.AddRange(noise);
            stream.AddRange(writer.Write(new GlobalPositionInt { TimeBootMs = i, Lat = 1 }, i % 2 == 0));
        }
        byte[] bytes = [.. stream, .. new byte[Frame.Longest]];
        var reader = new FrameReader();
        var found = 0;
        Assert.False(reader.TryRead(out _));

        var before = GC.GetAllocatedBytesForCurrentThread();
        var at = 0;
        while (at < bytes.Length)
        {
            var count = Math.Min(random.Next(1, 300), bytes.Length - at);
            bytes.AsSpan(at, count).CopyTo(reader.Space());
            reader.Advance(count);
            at += count;
            while (reader.TryRead(out var frame))
            {
                if (frame.Is(out GlobalPositionInt position) && position.Lat == 1)
                    found++;
            }
        }
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        // Noise passes for a message that we do not know once in 256 false starts, and then hides the few frames that
        // it spans.
        Assert.InRange(found, 4980, 5000);
    }

    [Fact]
    public void Sound_frames_with_garbage_in_them_never_crash_a_replay_or_a_fit()
    {
        var random = new Random(3);
        var writer = new FrameWriter(1);
        var file = new List<byte>();
        var armedPx4 = new Heartbeat(
            CustomMode: 0,
            MavType.Quadrotor,
            MavAutopilot.Px4,
            MavModeFlag.SafetyArmed,
            MavState.Active,
            MavlinkVersion: 3
        );
        file.AddRange([.. new byte[StampLength], .. writer.Write(armedPx4)]);
        for (var i = 0; i < 20_000; i++)
        {
            file.AddRange(BitConverter.GetBytes(i * 50_000L).Reverse());
            file.AddRange(Codecs[random.Next(Codecs.Length)].WriteRandom(random, writer, true));

            // After every tenth record one byte, anywhere in the file, is inverted.
            var victim = random.Next(30, file.Count + 30) % file.Count;
            if (i % 10 == 9 && file.Count > 1000)
                file[victim] ^= 0xFF;
        }
        var log = TelemetryLog.Parse("noise", file.ToArray());
        var definition = Replanner.Api.MissionDefinition.Read(new Field().Mission((100, 0)));

        Assert.True(log.DamagedBytes > 0 && log.Records.Count > 17_000);
        Assert.Empty(Replanner.Vehicles.Bridge.LogReplay.Advise(log, definition, "v1", (_, _) => { }).VisitedNodeIds);
        var fault = Record.Exception(() => EnergyFit.Of([LoggedFlight.Of(log)], capacityWh: 100));
        Assert.True(fault is null or Replanner.Planning.InvalidInputException);
    }

    private static void AssertBothRead(ChildProcess node, byte[][] frames, string? passphrase = null)
    {
        var answers = JsonNode
            .Parse(node.Ask(JsonSerializer.Serialize(new { frames = frames.Select(Convert.ToHexString), passphrase })))!
            .AsArray();
        foreach (var (frame, theirs) in frames.Zip(answers))
        {
            Assert.NotNull(theirs);
            var ours = Codecs.Select(codec => codec.Read(frame)).Single(fields => fields is not null)!;
            foreach (var (field, value) in ours)
            {
                Assert.True(
                    JsonNode.DeepEquals(JsonNode.Parse(value!.ToJsonString()), theirs[field]),
                    $"{theirs["$name"]}.{field}: {value} and {theirs[field]}"
                );
            }
        }
    }

    private sealed class Codec<T> : ICodec
        where T : unmanaged, IMessage
    {
        private static readonly FieldInfo[] Fields = typeof(T).GetFields(
            BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic
        );

        public int Id => T.Wire.Id;

        public JsonObject? Read(byte[] frame)
        {
            if (!new Frame(frame).Is(out T message))
                return null;
            var json = new JsonObject();
            foreach (var field in Fields)
                json.Add(NameOf(field), ToJson(field.GetValue(message)));
            return json;
        }

        public byte[] WriteRandom(Random random, FrameWriter writer, bool asV2)
        {
            // Half of the messages end in zeros, which exercise truncation.
            var message = default(T);
            var bytes = MemoryMarshal.AsBytes(new Span<T>(ref message));
            var filled = random.Next(2) == 0 ? bytes.Length : random.Next(bytes.Length);
            for (var i = filled - 1; i >= 0; i--)
                bytes[i] = RandomByte(random, i);
            return writer.Write(message, asV2).ToArray();
        }

        private static byte RandomByte(Random random, int offset)
        {
            // The top two bytes of this 64-bit time would take it beyond a JavaScript number's precision.
            if (typeof(T) == typeof(WindCov) && offset is 6 or 7)
                return 0;

            // Never 0x7F or 0xFF, which keeps floats finite; text stays ASCII.
            var low = random.Next(1, 127);
            var high = typeof(T) == typeof(StatusText) ? 0 : 128 * random.Next(2);
            return (byte)(low + high);
        }

        /// <summary>A record's backing field has its property's name in angle brackets.</summary>
        private static string NameOf(FieldInfo field) =>
            JsonNamingPolicy.CamelCase.ConvertName(field.Name.TrimStart('<').Split('>')[0]);

        private static JsonNode? ToJson(object? value) =>
            value switch
            {
                // Adding 0 turns -0 into 0.
                float number when float.IsFinite(number) => JsonValue.Create((double)number + 0),
                float number => JsonValue.Create($"{number}"),
                ulong number => JsonValue.Create(number),
                InlineArray10<ushort> cells => JsonSerializer.SerializeToNode(cells[..].ToArray()),
                InlineArray4<ushort> cells => JsonSerializer.SerializeToNode(cells[..].ToArray()),
                InlineArray4<float> quaternion => JsonSerializer.SerializeToNode(
                    quaternion[..].ToArray().Select(part => (double)part)
                ),
                StatusText.Letters letters => JsonValue.Create(Encoding.ASCII.GetString(letters[..]).Split('\0')[0]),
                _ => JsonSerializer.SerializeToNode(value),
            };
    }
}
