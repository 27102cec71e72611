using System.Diagnostics;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Numerics;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;

namespace Sim.Simulation.Running;

/// <summary>Told how a run is going. Only <see cref="Failed"/> is called from the workers' threads.</summary>
internal interface IRunObserver
{
    /// <summary>Counts the fits that were missing when the workers started.</summary>
    void Progress(long done, long total);

    void Warn(string message);

    void Failed(Cell cell, string method, int replication, Exception error);
}

/// <summary>Computes the missing fits of a plan on several threads, and saves them every few seconds.</summary>
internal sealed class Runner(ConditionBuilder conditions, int workers, IRunObserver observer)
{
    private static readonly TimeSpan SaveEvery = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    /// <summary>How long a cancelled run waits for fits that are under way. They are not lost, only done again.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    /// <summary>False if it was cancelled first. Either way, finished work has been saved.</summary>
    public bool Run(
        Plan plan,
        IReadOnlyList<Assignment> assignments,
        PartStore store,
        PartWriter writer,
        CancellationToken cancellation
    )
    {
        var queue = new WorkQueue(plan, assignments, store);
        var finished = new FinishedFits();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        CancellationToken token = stop.Token;
        Task[] threads =
        [
            .. Enumerable
                .Range(0, queue.Size > 0 ? workers : 0)
                .Select(_ =>
                    Task.Factory.StartNew(
                        () => Work(queue, finished, token),
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                ),
        ];
        Task all = Task.WhenAll(threads);
        all.ContinueWith(_ => finished.Wake(), TaskScheduler.Default);
        try
        {
            var sinceSave = Stopwatch.StartNew();
            while (!all.IsCompleted && !token.IsCancellationRequested)
            {
                observer.Progress(finished.Count, queue.Size);
                if (Array.Exists(threads, thread => thread.IsFaulted))
                {
                    stop.Cancel();
                }
                if (finished.WaitUntilFull(Tick) || sinceSave.Elapsed > SaveEvery)
                {
                    writer.Commit(finished.Take());
                    sinceSave.Restart();
                }
            }
            Task.WaitAny([all], Grace);
            writer.Commit(finished.Take());
            observer.Progress(finished.Count, queue.Size);
        }
        finally
        {
            stop.Cancel();
        }
        Array.Find(threads, thread => thread.IsFaulted)?.GetAwaiter().GetResult();
        return all.IsCompleted && finished.Count == queue.Size;
    }

    private void Work(WorkQueue queue, FinishedFits finished, CancellationToken stop)
    {
        Workspace kept = new(),
            scratch = new();
        while (
            !stop.IsCancellationRequested
            && queue.TryTake(conditions) is (Condition condition, int replication, BoundMethod[] methods)
        )
        {
            using Workspace.Mark scope = kept.Scope();
            Sample sample = condition.Draw(replication, kept, scratch);
            foreach (BoundMethod method in methods)
            {
                Fit fit = method.Apply(sample, replication, error =>
                    observer.Failed(condition.Cell, method.Id, replication, error)
                );

                // The signal that stops the run may also have broken this fit, if it ran in a child process.
                if (stop.IsCancellationRequested && fit.Outcome.Has(Problems.Error))
                {
                    return;
                }
                finished.Add(condition.Cell, method, new StoredFit(replication, fit), stop);
            }
        }
    }
}
