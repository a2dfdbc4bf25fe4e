using System.Diagnostics.CodeAnalysis;
using Grpc.Core;
using Replanner.V1;
using Replanner.Vehicles;

namespace Replanner.Tests.Support;

/// <summary>A link that can lose the samples, and still carry the commands and completions.</summary>
internal sealed class SampleDroppingLink(IDaemonLink link) : IDaemonLink
{
    public bool IsDropping { get; set; }

    public bool IsConnected => link.IsConnected;

    public RpcException? Refusal => link.Refusal;

    public bool TryTake([NotNullWhen(true)] out Command? command) => link.TryTake(out command);

    public bool TryTakeNotice([NotNullWhen(true)] out string? notice) => link.TryTakeNotice(out notice);

    public void Report(LinkRequest report) => link.Report(report);

    public bool Report(Sample sample) => IsDropping || link.Report(sample);
}
