using Replanner.Missions;

namespace Replanner.Tests.Support;

/// <summary>Stands before a daemon's step function, to hold a step up or to make it fail.</summary>
internal sealed class StepControl
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>Is shown each input before its step, and may throw.</summary>
    public Action<MissionInput>? Before { get; set; }

    public Task<TestDaemon> StartDaemonAsync(TimeProvider? time = null) =>
        TestDaemon.StartAsync(options => options with { Step = Step, Time = time ?? options.Time });

    /// <summary>Every step of that kind of input then throws.</summary>
    public void Fail<T>(Exception fault)
        where T : MissionInput =>
        Before = input =>
        {
            if (input is T)
                throw fault;
        };

    /// <summary>The next step of that kind of input stops until the result is disposed of.</summary>
    public Pause PauseNext<T>()
        where T : MissionInput
    {
        var pause = new Pause(typeof(T));
        Before = pause.Meet;
        return pause;
    }

    public Turn Step(MissionState state, MissionInput input)
    {
        Before?.Invoke(input);
        return MissionLoop.Step(state, input);
    }

    public sealed class Pause(Type kind) : IDisposable
    {
        private readonly TaskCompletionSource _reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
        private readonly TaskCompletionSource _released = new();

        public Task ReachedAsync() => _reached.Task.WaitAsync(Patience);

        public void Meet(MissionInput input)
        {
            if (kind.IsInstanceOfType(input) && _reached.TrySetResult())
                _released.Task.Wait(2 * Patience);
        }

        public void Dispose() => _released.TrySetResult();
    }
}
