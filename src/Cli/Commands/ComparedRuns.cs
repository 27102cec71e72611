using Sim.Cli.Shell;
using Sim.Models;
using Sim.Reports.Comparison;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Cli.Commands;

/// <summary>Judges stored runs against their papers.</summary>
internal static class ComparedRuns
{
    /// <summary>Null for a run without published values.</summary>
    public static ComparedRun? Of(Results results) => results.Study.Published is null ? null : Judge(results);

    public static ComparedRun Judge(Results results)
    {
        List<Verdict> verdicts = Comparer.Compare(results);
        return new ComparedRun(Path.GetFileName(FullPathOf(results.Run)), results.Study.Published!.Readings, verdicts)
        {
            Source = results.Study.Published.Source,
        };
    }

    /// <summary>The folders NAME and NAME-inferred, side by side, hold one paper under both readings.</summary>
    public static ComparedRun? CounterpartOf(ComparedRun own, RunFolder run, Terminal terminal)
    {
        string path = FullPathOf(run);
        bool isInferred = path.EndsWith(ComparedRun.InferredEnding, StringComparison.Ordinal);
        string other = isInferred ? path[..^ComparedRun.InferredEnding.Length] : path + ComparedRun.InferredEnding;
        try
        {
            ComparedRun? found = RunFolder.Exists(other) ? Read(other, terminal) : null;
            bool hasSameValues = found is not null && found.Verdicts.Count == own.Verdicts.Count;
            return hasSameValues && found!.Readings != own.Readings ? found : null;
        }
        catch (InputException error)
        {
            terminal.WarnOfEach(error.Faults);
            return null;
        }
    }

    public static List<ComparedRun> In(string folder, Terminal terminal)
    {
        IEnumerable<string> runs = Directory
            .GetDirectories(folder)
            .Where(RunFolder.Exists)
            .Order(StringComparer.Ordinal);
        return [.. runs.Select(run => Read(run, terminal)).OfType<ComparedRun>()];
    }

    private static ComparedRun? Read(string folder, Terminal terminal)
    {
        using RunFolder run = StoredRuns.Open(folder, terminal, otherStudy: null, out Results results);
        return Of(results);
    }

    private static string FullPathOf(RunFolder run) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(run.Path));
}
