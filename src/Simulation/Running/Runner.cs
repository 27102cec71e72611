using System.Diagnostics;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Numerics;
using Sim.Simulation.Conditions;
using Sim.Simulation.Store;

namespace Sim.Simulation.Running;

/// <summary>Computes the missing fits of a plan on several threads, and saves them every few seconds.</summary>
internal sealed class Runner(ConditionBuilder builder, int workers, IRunObserver observer)
{
    private static readonly TimeSpan SaveEvery = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// How long a cancelled run waits for fits that are under way. They are not lost, only done again.
    /// </summary>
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
        Task[] threads = StartWorkers(queue, finished, token);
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

        // Throws what a worker threw.
        Task? faulted = Array.Find(threads, thread => thread.IsFaulted);
        faulted?.GetAwaiter().GetResult();
        return all.IsCompleted && finished.Count == queue.Size;
    }

    private Task[] StartWorkers(WorkQueue queue, FinishedFits finished, CancellationToken stop)
    {
        var threads = new Task[queue.Size > 0 ? workers : 0];
        for (int i = 0; i < threads.Length; i++)
        {
            threads[i] = Task.Factory.StartNew(
                () => Work(queue, finished, stop),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        return threads;
    }

    private void Work(WorkQueue queue, FinishedFits finished, CancellationToken stop)
    {
        var kept = new Workspace();
        var scratch = new Workspace();
        while (!stop.IsCancellationRequested)
        {
            if (queue.TryTake(builder) is not (Condition condition, int replication, BoundMethod[] methods))
            {
                return;
            }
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
