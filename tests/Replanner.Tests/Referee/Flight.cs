using Replanner.Daemon.Storage;
using Replanner.V1;

namespace Replanner.Tests.Referee;

/// <summary>One seeded mission, flown to its end or to its first violation.</summary>
internal sealed class Flight
{
    private const double LongestFlightSeconds = 3 * 3600;
    private const double ShortestStepSeconds = 0.2;
    private const double LeastUsualStepSeconds = 4;
    private const double MostUsualStepSeconds = 8;
    private const double LongestPlanSeconds = 3;
    private const int MostPlansAtOnce = 200;

    private readonly Random _random;
    private readonly Mishaps _mishaps;
    private readonly ProtocolRules _protocol;
    private MissionUnderTest? _mission;

    /// <summary>No plan request is answered before this moment.</summary>
    private double _plansDueAt;

    public Flight(int seed)
    {
        Seed = seed;
        _random = Draws.From(seed);
        World = MissionGenerator.Draw(_random);
        Transcript = new Transcript(World, () => Now);
        Radios = [.. World.Vehicles.Select(profile => new Radio(new Vehicle(profile, World, _random), this))];
        Paths = new PathRules(World);
        Landings = new LandingRules(this);
        _protocol = new ProtocolRules(World);
        _mishaps = new Mishaps(this, _random);
    }

    public int Seed { get; }

    public double Now { get; private set; }

    public World World { get; }

    public IReadOnlyList<Radio> Radios { get; }

    public Transcript Transcript { get; }

    public Tally Tally { get; } = new();

    public PathRules Paths { get; }

    public LandingRules Landings { get; }

    public MissionUnderTest Mission => _mission ?? throw new InvalidOperationException("The flight has not begun.");

    public bool IsMissionOver => Mission.Events is [.., { MissionFinished: not null }];

    /// <summary>Returns the first violation, or null.</summary>
    public ViolationException? Fly(Journal journal, long key)
    {
        Tally.Count(Tally.FlightsOf(World.Spec.ProblemCase));
        try
        {
            _mission = new MissionUnderTest(World.Spec.Clone(), journal, key);
            FlyToEnd();
            return null;
        }
        catch (ViolationException violation)
        {
            return violation;
        }
        catch (Exception fault)
        {
            return new ViolationException(Rule.NothingIsRefusedOrThrown, fault.ToString());
        }
    }

    /// <summary>Follows every call to the daemon: judges what it has decided, and tells the vehicles.</summary>
    public void Observe()
    {
        foreach (var happened in _protocol.JudgeNewEvents(Mission.Events))
            Transcript.Add(null, happened);
        foreach (var radio in Radios)
        {
            var command = Mission.CommandOf(radio.Vehicle.Id);
            _protocol.JudgeCommand(radio.Vehicle.Id, command);
            Landings.NoteIssued(radio, command);
            radio.Hear(command);
        }
    }

    /// <summary>Has the plans that were just asked for take a while, or sometimes no time at all.</summary>
    public void DelayPlans()
    {
        if (_plansDueAt <= Now && _random.Chance(0.5))
            _plansDueAt = Now + _random.Between(0, LongestPlanSeconds);
    }

    private void FlyToEnd()
    {
        DelayPlans();
        foreach (var radio in Radios)
            radio.Connect(withSample: true);
        AnswerPlanRequests();
        while (!IsMissionOver || !Radios.All(radio => radio.Vehicle.IsDone))
        {
            Rule.EveryFlightEnds.Require(Now < LongestFlightSeconds, "the mission or a vehicle has not finished");
            Step();
        }
        var visits = new VisitRules(World, [.. Radios.Select(radio => radio.Vehicle)], Mission.Status, Mission.Events);
        visits.Judge(_mishaps.MayCostTargets, _mishaps.HasPlannerFailed);
    }

    private void Step()
    {
        var next = NextMoment();
        var seconds = next - Now;
        Now = next;
        Mission.Now = next;
        MoveVehicles(seconds);
        _mishaps.StrikeIfDue();
        AnswerPlanRequests();
        foreach (var radio in Radios)
            radio.Attend();
        Mission.Tick();
        Observe();
        foreach (var radio in Radios)
            Paths.JudgeLoitering(radio, Now);
    }

    private double NextMoment()
    {
        var usual = Now + _random.Between(LeastUsualStepSeconds, MostUsualStepSeconds);
        var next = Radios
            .SelectMany(radio => radio.Appointments)
            .Concat([usual, _plansDueAt, _mishaps.NextAt])
            .Where(moment => moment > Now)
            .Min();
        var hasInstantTask = Radios.Any(radio => radio.Vehicle is { IsIdle: false, SecondsUntilIdle: 0 });
        return Math.Max(hasInstantTask ? Now : next, Now + ShortestStepSeconds);
    }

    /// <summary>All vehicles move before any reports, since a report may bring another vehicle a command.</summary>
    private void MoveVehicles(double seconds)
    {
        List<Radio> active = [.. Radios.Where(radio => !radio.Vehicle.IsDone)];
        List<LinkRequest?> completions = [.. active.Select(radio => radio.Advance(seconds))];
        foreach (var radio in active.Where(radio => radio.Vehicle.IsEmpty))
            Landings.JudgeEmptyBattery(radio);

        // A vehicle hears nothing until its own completion is out.
        foreach (var (radio, completion) in active.Zip(completions))
            radio.HasNews = completion is not null;
        foreach (var (radio, completion) in active.Zip(completions))
        {
            if (completion is null)
                continue;
            radio.HasNews = false;
            radio.Report(completion);
            DelayPlans();
        }
    }

    private void AnswerPlanRequests()
    {
        if (Now < _plansDueAt)
            return;
        for (var answered = 0; _mishaps.TryFailPlanner() || Mission.SolveOne(); answered++)
        {
            Rule.EveryFlightEnds.Require(answered < MostPlansAtOnce, "each plan leads to another request");
            Observe();
        }
    }
}
