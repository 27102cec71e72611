using Sim.Estimators.Analyses;
using Sim.Models;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;

namespace Sim.Simulation;

/// <summary>Runs studies from a program, with the built-in methods and any that it registers.</summary>
public sealed class StudyRunner
{
    private readonly List<Kind<Analysis, IMethod>> registered = [];

    /// <summary>Threads. Default: all cores.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// Lets studies name an estimator as a method. Sim cannot see its code, so use a new folder when that changes.
    /// </summary>
    public StudyRunner Register(string id, IEstimator estimator)
    {
        IEnumerable<string> reserved = MethodKinds.All.Select(kind => kind.Id).Except(MethodKinds.Later);
        if (estimator.Terms.Count == 0 || reserved.Concat(registered.Select(kind => kind.Id)).Contains(id))
        {
            throw new ArgumentException($"The method '{id}' exists already, or has no terms.", nameof(id));
        }
        registered.Add(new(id, "", [], (_, _) => new RegisteredMethod(estimator)));
        return this;
    }

    /// <summary>
    /// Does what <c>sim run</c> does, and returns the summary. The command line can read the folder afterwards.
    /// </summary>
    /// <param name="study">A YAML file, or the id of a built-in study.</param>
    /// <param name="folder">The run folder. Only what it lacks is computed.</param>
    /// <param name="replications">In place of the study's number.</param>
    /// <param name="cancellation">Saves finished work and throws <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The study has faults, or would change stored rows.</exception>
    public IReadOnlyList<PerformanceRow> Run(
        string study,
        string folder,
        int? replications = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Workers, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(replications ?? 1, 1, nameof(replications));
        using var builder = new ConditionBuilder(registered);
        Study read = StudyCheck.Read(StudyLoader.Load(study), builder);
        var registration = new RunRegistration(folder, read, new Request(Replications: replications))
        {
            Inherited = [.. StudyLoader.DefaultsOf(study), .. RecordsOfShadowing(read)],
        };
        RunFolder run = registration.Register(Waiting.Silently(cancellation), preview =>
            RunSession.Check(preview, builder, [], _ => { })
        );
        using (run)
        {
            new RunSession(run, builder, Workers, new Silent()).Complete(
                run.Manifest.Requests[^1],
                Shard.Whole,
                cancellation
            );
            Results results = Results.Load(run, builder, cancellation: cancellation);
            results.Save();
            return
            [
                .. from cell in run.Study.Grid.Cells
                let levels = cell.At.Levels.ToDictionary(pair => pair.Factor, pair => pair.Level.Name)
                from row in results.Summary.Cells.GetValueOrDefault(cell.Key, [])
                select new PerformanceRow(
                    levels,
                    row.Method,
                    row.Term?.Text,
                    row.Measure,
                    row.Measured.Value,
                    row.Measured.Mcse,
                    row.Used
                ),
            ];
        }
    }

    /// <summary>Their first revision keeps a built-in method of the same id from adding rows to theirs.</summary>
    private IEnumerable<MethodRecord> RecordsOfShadowing(Study study) =>
        study
            .Grid.Cells.SelectMany(cell => cell.Methods)
            .Where(method =>
                MethodKinds.Later.Contains(method.Kind) && registered.Exists(kind => kind.Id == method.Kind)
            )
            .DistinctBy(method => (method.Id, method.Kind))
            .Select(MethodRecord.OfVersion1);

    /// <summary>Failures are in the stored rows, where <c>sim status</c> finds them.</summary>
    private sealed class Silent : IRunObserver
    {
        public void Progress(long done, long total) { }

        public void Note(string message) { }

        public void Warn(string message) { }

        public void Failed(Cell cell, string method, int replication, Exception error) { }
    }
}
