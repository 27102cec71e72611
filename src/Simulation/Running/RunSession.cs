namespace Sim.Simulation;

/// <summary>One process's turn at a run: it takes its lock, mends what it finds, and computes what a plan lacks.</summary>
internal sealed class RunSession(RunFolder run, Conditions conditions, int workers, IRunObserver observer)
{
    /// <summary>False if it was cancelled before the end.</summary>
    public bool Complete(Plan plan, CancellationToken cancellation)
    {
        const string name = "all";
        try
        {
            using var turn = new FileLock(run.FileOf(Path.Combine("locks", name)), () => observer.Warn("Another process is working on this run. Waiting for it to end."), cancellation);
            var writer = new PartWriter(run, name, _ => true);
            foreach (string damaged in writer.Tidy())
            {
                observer.Warn($"The part {damaged} is damaged. It was moved to damaged/, and its rows will be computed again.");
            }
            if (plan.DoneIn(run.Store) < plan.Size)
            {
                run.Update(manifest => manifest with { Programs = [.. manifest.Programs.Union([Manifest.ProgramVersion])] });
            }
            Assignment[] assignments = [.. run.Grid.Cells.Select(cell => new Assignment(cell, 1, 1))];
            return new Runner(conditions, workers, observer).Run(plan, assignments, run.Store, writer, cancellation);
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }
}
