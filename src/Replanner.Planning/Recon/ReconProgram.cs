using Replanner.Planning.Fleet;

namespace Replanner.Planning.Recon;

/// <summary>
/// The paper's mixed-integer program for one vehicle, constraints 3 to 22, over so many periods of a move, an
/// observation and a transmission. Constraints 21 are corrected: the value after sending is bounded by that after
/// observing, and by the decision to send.
/// </summary>
internal sealed class ReconProgram
{
    private readonly LinearProgram _program = new(
        "Recon: x_i_j_t is a move, y_i_t an observation and z_i_t a transmission; nodes go by their index"
    );
    private readonly List<(double Factor, string Name)> _objective = [];
    private readonly ReconProblem _problem;
    private readonly int _periods;
    private readonly List<Arc> _arcs;
    private readonly ILookup<int, Arc> _into;
    private readonly ILookup<int, Arc> _outOf;

    // No value that the vehicle carries can be more than this.
    private readonly double _totalInformation;

    private ReconProgram(ReconProblem problem, int periods)
    {
        _problem = problem;
        _periods = periods;
        _totalInformation = problem.Nodes.Sum(node => node.Information);

        var crossings = problem
            .Crossings.Select(crossing => new Arc(crossing.Key.From, crossing.Key.To, crossing.Value))
            .Where(arc => !problem.Closed.Contains(arc.From) && !problem.Closed.Contains(arc.To));
        var waitAtBase = new Arc(problem.Base, problem.Base, Survival: 1);
        _arcs = [.. crossings.Append(waitAtBase).OrderBy(arc => (arc.From, arc.To, arc.Survival))];
        _into = _arcs.ToLookup(arc => arc.To);
        _outOf = _arcs.ToLookup(arc => arc.From);
    }

    private IEnumerable<int> Nodes => Enumerable.Range(0, _problem.NodeCount);

    private IEnumerable<int> Periods => Enumerable.Range(1, _periods);

    public static string Write(ReconProblem problem, int periods)
    {
        if (problem.VehicleIds.Length > 1)
            throw new InvalidInputException("--format", "the paper's program is for one vehicle");
        return new ReconProgram(problem, periods).Write();
    }

    // The binary decisions of period t.
    private static string Moves(Arc arc, int t) => $"x_{arc.From}_{arc.To}_{t}";

    private static string Observes(int node, int t) => $"y_{node}_{t}";

    private static string Sends(int node, int t) => $"z_{node}_{t}";

    // The chance that the vehicle is alive.
    private static string AliveAfterMoving(int t) => $"sM_{t}";

    private static string AliveAfterSending(int t) => $"sS_{t}";

    // The expected information that it carries at a node.
    private static string ValueAfterMoving(int node, int t) => $"vM_{node}_{t}";

    private static string ValueAfterObserving(int node, int t) => $"vO_{node}_{t}";

    private static string ValueAfterSending(int node, int t) => $"vS_{node}_{t}";

    private static IEnumerable<(double, string)> MoveTerms(double factor, IEnumerable<Arc> arcs, int t) =>
        arcs.Select(arc => (factor, Moves(arc, t)));

    private string Write()
    {
        AddStartAndEnd();
        foreach (var t in Periods)
        {
            // Exactly one move in each period.
            _program.Add([.. _arcs.Select(arc => (1.0, _program.Binary(Moves(arc, t))))], "=", 1);
            AddSurvival(t);
            foreach (var node in Nodes)
            {
                AddDecisions(node, t);
                AddValues(node, t);
            }
        }
        return _program.Maximising(_objective);
    }

    /// <summary>The vehicle starts and ends at the base, and observes each other node at most once.</summary>
    private void AddStartAndEnd()
    {
        var home = _problem.Base;
        _program.Add([(1, AliveAfterSending(0))], "=", 1);
        foreach (var node in Nodes)
            _program.Add([(1, ValueAfterSending(node, 0))], "=", node == home ? _problem.Nodes[node].Information : 0);
        _program.Add(MoveTerms(1, _outOf[home], 1), "=", 1);
        _program.Add(MoveTerms(1, _into[home], _periods), "=", 1);
        foreach (var node in Nodes)
            _program.Add(Periods.Select(t => (1.0, Observes(node, t))), "<=", node == home ? 0 : 1);
    }

    /// <summary>Each move and each transmission takes its share off the chance of being alive.</summary>
    private void AddSurvival(int t)
    {
        List<(double, string)> moving = [(-1, AliveAfterMoving(t))];
        foreach (var arc in _arcs)
        {
            var setsOut = Product($"alpha_{arc.From}_{arc.To}_{t}", Moves(arc, t), AliveAfterSending(t - 1), 1);
            moving.Add((arc.Survival, setsOut));
        }
        _program.Add(moving, "=", 0);

        List<(double, string)> sending = [(1, AliveAfterSending(t)), (-1, AliveAfterMoving(t))];
        foreach (var node in Nodes)
        {
            var sendsAlive = Product($"beta_{node}_{t}", Sends(node, t), AliveAfterMoving(t), 1);
            sending.Add((1 - _problem.Nodes[node].TransmitSuccess, sendsAlive));
        }
        _program.Add(sending, "=", 0);
    }

    /// <summary>The vehicle leaves the node that it last reached, and observes and sends only where it is.</summary>
    private void AddDecisions(int node, int t)
    {
        if (t > 1)
            _program.Add([.. MoveTerms(1, _into[node], t - 1), .. MoveTerms(-1, _outOf[node], t)], "=", 0);
        _program.Add([(1, _program.Binary(Observes(node, t))), .. MoveTerms(-1, _into[node], t)], "<=", 0);
        _program.Add([(1, _program.Binary(Sends(node, t))), .. MoveTerms(-1, _into[node], t)], "<=", 0);
    }

    /// <summary>What is carried to a node grows by observing there, and sending moves it into the objective.</summary>
    private void AddValues(int node, int t)
    {
        var most = _totalInformation;
        var afterMoving = ValueAfterMoving(node, t);
        var afterObserving = ValueAfterObserving(node, t);
        var afterSending = ValueAfterSending(node, t);

        List<(double, string)> arriving = [(-1, afterMoving)];
        foreach (var arc in _into[node])
        {
            var taken = Product(
                $"gamma_{arc.From}_{node}_{t}",
                Moves(arc, t),
                ValueAfterSending(arc.From, t - 1),
                most
            );
            arriving.Add((arc.Survival, taken));
        }
        _program.Add(arriving, "=", 0);

        var observesAlive = Product($"delta_{node}_{t}", Observes(node, t), AliveAfterMoving(t), 1);
        var information = _problem.Nodes[node].Information;
        _program.Add([(-1, afterObserving), (1, afterMoving), (information, observesAlive)], "=", 0);

        _program.Add([(1, afterSending), (-1, afterObserving)], "<=", 0);
        _program.Add([(1, afterSending), (most, Sends(node, t))], "<=", most);
        var sent = Product($"sent_{node}_{t}", Sends(node, t), afterObserving, most);
        _objective.Add((_problem.Nodes[node].TransmitSuccess, sent));
    }

    /// <summary>Makes a new variable the product of a binary and a variable that is at most so large.</summary>
    private string Product(string name, string binary, string variable, double most)
    {
        _program.Add([(1, name), (-1, variable)], "<=", 0);
        _program.Add([(1, name), (-most, binary)], "<=", 0);
        _program.Add([(1, name), (-1, variable), (-most, binary)], ">=", -most);
        return name;
    }

    private readonly record struct Arc(int From, int To, double Survival);
}
