using Sim.Models.Input;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Running;

/// <summary>
/// One process's turn at a run: it takes its lock, mends what it finds, and computes what is missing.
/// </summary>
internal sealed class RunSession(RunFolder run, ConditionBuilder builder, int workers, IRunObserver observer)
{
    /// <summary>A goal without a cap stops at this multiple of a cell's first number of replications.</summary>
    private const long DefaultCapMultiple = 10;

    /// <summary>The methods whose rows are to be computed again if a correction concerns them.</summary>
    public IReadOnlyList<string> Recomputed { get; init; } = [];

    /// <summary>Refuses a run's latest request if it cannot be carried out. Nothing is written.</summary>
    public static void Check(
        RunFolder preview,
        ConditionBuilder builder,
        IReadOnlyList<string> recomputed,
        Action<string> announce
    )
    {
        Plan plan = Plan.Of(preview.Study.Grid, preview.Manifest.Requests[^1]);
        new OutdatedMethods(preview, builder).Check(plan, recomputed);
        builder.Programs.Start(plan.CellsOf(preview.Grid), announce);
    }

    /// <summary>
    /// Throws <see cref="OperationCanceledException"/>, after saving, if it is cancelled before the end.
    /// </summary>
    /// <param name="only">The request to complete; null for all that are in force.</param>
    /// <param name="shard">This process's share of the work.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Complete(Request? only, Shard shard, CancellationToken cancellation)
    {
        Waiting waiting = Waiting.With(observer.Warn, cancellation);
        using FileLock turn = run.Locks.OfWriter(shard.Name, waiting);
        var outdated = new OutdatedMethods(run, builder);
        outdated.Check(PlanOf(only), Recomputed);
        outdated.Renew(Recomputed, waiting, observer.Warn);
        NoteOldDefaults();

        bool isAlone = shard.Count == 1;
        Plan plan = PlanOf(only);
        using var writer = new PartWriter(run, shard.Name, isAlone ? "" : shard.Division(run.Grid, plan), waiting);
        new Housekeeping(run, writer, observer.Warn).Tidy(waiting);
        Compute(plan, shard, writer, waiting);
        HashSet<(string Request, string Cell)> settled = [];
        while (isAlone && Requests(only).Any(request => TryExtend(request, PlanOf(request, only), settled, waiting)))
        {
            Compute(PlanOf(only), shard, writer, waiting);
        }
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

    /// <summary>Looked up each time, since a goal makes its request grow.</summary>
    private Request[] Requests(Request? only) =>
        [.. run.Manifest.Requests.Where(request => only is null || request.Key == only.Key)];

    private Plan PlanOf(Request? only) => new(Requests(only).SelectMany(request => PlanOf(request, only).Work));

    /// <summary>A process finishes its own request, even if another has overridden it meanwhile.</summary>
    private Plan PlanOf(Request request, Request? only) =>
        only is null ? run.History.InForceOf(request) : Plan.Of(run.Studies[request.Study].Grid, request);

    private void Compute(Plan plan, Shard shard, PartWriter writer, Waiting waiting)
    {
        IReadOnlyList<Assignment> assignments = shard.Assignments(run.Grid, plan);
        Cell[] unfinished =
        [
            .. assignments
                .Select(assignment => assignment.Unfinished(plan, run.Store))
                .Where(cell => cell.Methods.Count > 0),
        ];
        if (unfinished.Length > 0)
        {
            builder.Programs.Start(unfinished, observer.Note);
            NoteProgram(waiting);
        }
        if (!new Runner(builder, workers, observer).Run(plan, assignments, run.Store, writer, waiting.Cancellation))
        {
            throw new OperationCanceledException();
        }
    }

    private void NoteOldDefaults()
    {
        foreach (MethodRecord record in run.Manifest.Methods)
        {
            MethodRecipe[] written = [.. run.Study.Grid.Cells.SelectMany(cell => cell.Methods).Where(record.IsOf)];
            foreach (
                Entry old in record
                    .ChangedDefaults()
                    .Values.Where(old => written.Any(method => method.Options[old.Key] is null))
            )
            {
                observer.Warn(
                    $"{record.Id} goes on with '{old.Key}: {old.Value.Canonical}', the default when this run was "
                        + "begun. The study's file gets today's default in a new folder."
                );
            }
        }
    }

    private void NoteProgram(Waiting waiting)
    {
        IReadOnlyList<string> programs = run.Manifest.Programs;
        if (programs.Contains(Manifest.ProgramVersion))
        {
            return;
        }
        if (programs.Count > 0)
        {
            observer.Warn(
                $"This run was begun by Sim {programs[0]} and goes on with {Manifest.ProgramVersion}. "
                    + "The manifest records both."
            );
        }
        run.Update(
            manifest => manifest with { Programs = [.. manifest.Programs.Union([Manifest.ProgramVersion])] },
            waiting
        );
    }

    /// <summary>
    /// Asks for one more block in each cell that has not met the goal. The manifest learns of it before the work
    /// starts.
    /// </summary>
    private bool TryExtend(Request request, Plan plan, HashSet<(string Request, string Cell)> settled, Waiting waiting)
    {
        if (request.Until is not PrecisionGoal goal)
        {
            return false;
        }
        Study study = run.Studies[request.Study];
        Dictionary<string, int> grown = [];
        int capped = 0;
        foreach (Cell cell in study.Grid.Cells)
        {
            int now = plan.MostReplications(cell);
            if (now == 0 || settled.Contains((request.Key, cell.Key)))
            {
                continue;
            }
            waiting.Cancellation.ThrowIfCancellationRequested();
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
        if (grown.Count == 0)
        {
            return false;
        }
        run.Update(manifest => manifest.WithProgress(request with { Reached = grown }), waiting);
        new OutdatedMethods(run, builder).Check(Plan.Of(study.Grid, request with { Reached = grown }), []);
        return true;
    }
}
