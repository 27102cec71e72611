using Sim.Models.Input;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Running;

/// <summary>
/// One process's turn at a run: it takes its lock, mends what it finds, and computes what is missing.
/// </summary>
internal sealed class RunSession(RunFolder run, ConditionBuilder builder, int workers, IRunObserver observer)
{
    /// <summary>A goal without a cap stops at this multiple of a cell's first number of replications.</summary>
    private const long DefaultCapMultiple = 10;

    /// <summary>
    /// Throws <see cref="OperationCanceledException"/>, after saving, if it is cancelled before the end.
    /// </summary>
    /// <param name="only">The request to complete; null for all that the manifest has.</param>
    /// <param name="shard">This process's share of the work.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Complete(Request? only, Shard shard, CancellationToken cancellation)
    {
        using FileLock turn = run.TakeTurn(
            shard.Name,
            () => observer.Warn("Another process is working on this run. Waiting for it to end."),
            cancellation
        );
        IReadOnlyList<Request> asked = only is null ? run.Manifest.Requests : [only];
        string[] keys = [.. asked.Select(request => request.Key)];

        // Looked up each time, since a goal makes its request grow.
        Request[] Requests() => [.. run.Manifest.Requests.Where(request => keys.Contains(request.Key))];

        bool isAlone = shard.Count == 1;
        string division = isAlone ? "" : shard.Division(run.Grid, run.PlanOf(Requests()));
        var writer = new PartWriter(run, shard.Name, division);
        foreach (string damaged in writer.Tidy())
        {
            observer.Warn(
                $"The part {damaged} is damaged. It was moved to damaged/, and its rows will be computed again."
            );
        }
        HashSet<(string Request, string Cell)> settled = [];
        bool hasGrown;
        do
        {
            Compute(run.PlanOf(Requests()), shard, writer, cancellation);
            hasGrown = isAlone && Requests().Any(request => TryExtend(request, settled, cancellation));
        } while (hasGrown);
        if (!isAlone)
        {
            writer.Close();
        }
        run.Refresh();
    }

    private static int CapOf(PrecisionGoal goal, Request request, Cell cell)
    {
        int first = request.Replications ?? cell.Replications;
        return goal.Cap ?? (int)Math.Min(Limits.Replications, DefaultCapMultiple * first);
    }

    private void Compute(Plan plan, Shard shard, PartWriter writer, CancellationToken cancellation)
    {
        if (plan.DoneIn(run.Store) < plan.Size)
        {
            NoteProgram();
        }
        var runner = new Runner(builder, workers, observer);
        bool isComplete = runner.Run(plan, shard.Assignments(run.Grid, plan), run.Store, writer, cancellation);
        if (!isComplete)
        {
            throw new OperationCanceledException();
        }
    }

    private void NoteProgram()
    {
        if (run.Manifest.Programs.Count > 0 && !run.Manifest.Programs.Contains(Manifest.ProgramVersion))
        {
            observer.Warn(
                $"This run was begun by Sim {run.Manifest.Programs[0]} and goes on with {Manifest.ProgramVersion}. "
                    + "The manifest records both."
            );
        }
        run.Update(manifest => manifest with { Programs = [.. manifest.Programs.Union([Manifest.ProgramVersion])] });
    }

    /// <summary>
    /// Asks for one more block in each cell that has not met the goal. The manifest learns of it before the work
    /// starts.
    /// </summary>
    private bool TryExtend(
        Request request,
        HashSet<(string Request, string Cell)> settled,
        CancellationToken cancellation
    )
    {
        if (request.Until is not PrecisionGoal goal)
        {
            return false;
        }
        Study study = run.Studies[request.Study];
        Plan plan = run.PlanOf([request]);
        Dictionary<string, int> grown = [];
        int capped = 0;
        foreach (Cell cell in study.Grid.Cells)
        {
            int now = plan.MostReplications(cell);
            if (now == 0 || settled.Contains((request.Key, cell.Key)))
            {
                continue;
            }
            cancellation.ThrowIfCancellationRequested();
            int cap = CapOf(goal, request, cell);
            bool isMet = goal.IsMet(study, builder.Of(cell), plan, run.Store);
            if (!isMet && now < cap)
            {
                grown[cell.Key] = Math.Min(cap, now + goal.Block);
                continue;
            }
            settled.Add((request.Key, cell.Key));
            if (!isMet)
            {
                capped++;
            }
        }
        if (capped > 0)
        {
            observer.Warn(
                $"In {capped} of the cells, the cap on replications came before a Monte Carlo error of "
                    + $"{Numbers.Exact(goal.Mcse)} for {goal.Measure}. Raise it with --max-reps."
            );
        }
        run.Update(manifest => manifest.With(request with { Reached = grown }));
        return grown.Count > 0;
    }
}
