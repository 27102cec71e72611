using Sim.Models.Input;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Running;

/// <summary>One process's turn at a run: it takes its lock, mends what it finds, and computes what is missing.</summary>
internal sealed class RunSession(RunFolder run, ConditionBuilder conditions, int workers, IRunObserver observer)
{
    /// <summary>Throws <see cref="OperationCanceledException"/>, after saving, if it is cancelled before the end.</summary>
    /// <param name="only">The request to complete; null for all that the manifest has.</param>
    /// <param name="shard">This process's part of the work.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Complete(Request? only, Shard shard, CancellationToken cancellation)
    {
        using FileLock turn = run.TakeTurn(
            shard.Name,
            () => observer.Warn("Another process is working on this run. Waiting for it to end."),
            cancellation
        );
        string[] keys = [.. (only is null ? run.Manifest.Requests : [only]).Select(request => request.Key)];
        IEnumerable<Request> Requests() => run.Manifest.Requests.Where(request => keys.Contains(request.Key));
        string division = shard.Count == 1 ? "" : shard.Division(run.Grid, run.PlanOf(Requests()));
        var writer = new PartWriter(run, shard.Name, division);
        foreach (string damaged in writer.Tidy())
        {
            observer.Warn(
                $"The part {damaged} is damaged. It was moved to damaged/, and its rows will be computed again."
            );
        }
        HashSet<(string Request, string Cell)> settled = [];
        do
        {
            Plan plan = run.PlanOf(Requests());
            if (plan.DoneIn(run.Store) < plan.Size)
            {
                NoteProgram();
            }
            if (
                !new Runner(conditions, workers, observer).Run(
                    plan,
                    shard.Assignments(run.Grid, plan),
                    run.Store,
                    writer,
                    cancellation
                )
            )
            {
                throw new OperationCanceledException();
            }
        } while (shard.Count == 1 && Requests().ToArray().Any(request => TryExtend(request, settled, cancellation)));
        if (shard.Count > 1)
        {
            writer.Close();
        }
        run.Refresh();
    }

    private void NoteProgram()
    {
        if (run.Manifest.Programs.Count > 0 && !run.Manifest.Programs.Contains(Manifest.ProgramVersion))
        {
            observer.Warn(
                $"This run was begun by Sim {run.Manifest.Programs[0]} and goes on with {Manifest.ProgramVersion}. The manifest records both."
            );
        }
        run.Update(manifest => manifest with { Programs = [.. manifest.Programs.Union([Manifest.ProgramVersion])] });
    }

    /// <summary>Asks for one more block in each cell that has not met the goal. The manifest learns of it before the work starts.</summary>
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
        (Study study, Plan plan) = (run.Studies[request.Study], run.PlanOf([request]));
        Dictionary<string, int> grown = [];
        int capped = 0;
        foreach (
            Cell cell in study.Grid.Cells.Where(cell =>
                plan.Longest(cell) > 0 && !settled.Contains((request.Key, cell.Key))
            )
        )
        {
            cancellation.ThrowIfCancellationRequested();
            int now = plan.Longest(cell),
                cap = goal.Cap ?? (int)Math.Min(Limits.Replications, 10L * (request.Replications ?? cell.Replications));
            bool isMet = goal.IsMet(study, conditions.Of(cell), plan, run.Store);
            if (!isMet && now < cap)
            {
                grown[cell.Key] = Math.Min(cap, now + goal.Block);
                continue;
            }
            settled.Add((request.Key, cell.Key));
            capped += isMet ? 0 : 1;
        }
        if (capped > 0)
        {
            observer.Warn(
                $"In {capped} of the cells, the cap on replications came before a Monte Carlo error of {Numbers.Exact(goal.Mcse)} for {goal.Measure}. Raise it with --max-reps."
            );
        }
        run.Update(manifest => manifest.With(request with { Reached = grown }));
        return grown.Count > 0;
    }
}
