using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;

namespace Replanner.Tests.Planning;

public partial class PurityTests
{
    [Theory]
    [InlineData("Replanner.Planning")]
    [InlineData("Replanner.Missions")]
    public void The_core_uses_no_network_file_clock_or_unseeded_randomness(string assembly) =>
        Assert.Empty(ImpureTypes(assembly));

    [Fact]
    public void The_check_notices_an_assembly_that_does() =>
        Assert.Contains("System.Diagnostics.Stopwatch", ImpureTypes("Replanner.Api"));

    private static string[] ImpureTypes(string assembly)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, assembly + ".dll")));
        var metadata = file.GetMetadataReader();
        return
        [
            .. metadata
                .TypeReferences.Select(metadata.GetTypeReference)
                .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
                .Where(name => Impure().IsMatch(name)),
        ];
    }

    [GeneratedRegex(
        @"^(Grpc|Google|Microsoft\.Data|MathNet\.Numerics\.Random)\."
            + @"|^System\.(IO|Net|Data|Timers|Security\.Cryptography)\."
            + @"|^System\.(DateTime|TimeProvider|Random|Guid|Console|HashCode)"
            + @"|^System\.(Diagnostics\.Stopwatch|Threading\.Timer)"
    )]
    private static partial Regex Impure();
}
