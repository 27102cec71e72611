using Sim.Cli.Shell;
using Sim.Reports.Tables;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;

namespace Sim.Cli.Commands;

/// <summary>What the commands that read a stored run, and simulate nothing, have in common.</summary>
internal static class StoredRuns
{
    public static RunFolder Open(string folder, Terminal terminal)
    {
        RunFolder run = RunFolder.Open(folder);
        string resume = ShellWords.Join(["sim", "resume", folder]);
        foreach (string name in run.Store.Damaged)
        {
            terminal.Warn($"The part {name} is damaged, and its rows are left out. To compute them again: {resume}");
        }
        foreach (string name in run.Store.Foreign)
        {
            terminal.Warn($"The part {name} has rows of another study, seed or revision, which are left out.");
        }
        using var builder = new ConditionBuilder();
        terminal.WarnOfEach(new OutdatedMethods(run, builder).Warnings);
        return run;
    }

    /// <summary>Opens a run and loads its results. Another core reads the summary while this one builds the grid.</summary>
    public static RunFolder Open(string folder, Terminal terminal, string? otherStudy, out Results results)
    {
        Task<Summary?> stored = Task.Run(() =>
            SummaryFile.Read(Path.Combine(folder, RunFolder.SummaryName), basis: null)
        );
        RunFolder run = Open(folder, terminal);
        results = Load(run, terminal, otherStudy, stored.GetAwaiter().GetResult());
        return run;
    }

    public static Results Load(RunFolder run, Terminal terminal, string? otherStudy = null, Summary? stored = null)
    {
        using var builder = new ConditionBuilder();
        if (otherStudy is not null)
        {
            return LoadFor(otherStudy, run, builder);
        }
        Results results = Results.Load(run, builder, stored: stored);
        try
        {
            results.Save();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Saving only spares the next reader the work; a run on a read-only disk can still be read.
        }
        if (results.RicherStored is long fits)
        {
            terminal.Warn(
                $"{RunFolder.SummaryName} was made from {fits} fits, and the parts now have fewer, so it is left as it "
                    + "is. Restore the parts, compute them again with 'sim resume', or remove parts/ to read it alone."
            );
        }
        if (results.IsArchived)
        {
            terminal.WarnOfEach(SummaryRevision.Faults(results));
        }
        return results;
    }

    /// <summary>The files that are the run, or will be. A user may keep others beside them.</summary>
    public static IEnumerable<string> FilesOf(RunFolder run)
    {
        string parts = run.FileOf(PartStore.FolderName);
        string[] stored = Directory.Exists(parts) ? Directory.GetFiles(parts) : [];
        return [run.FileOf(RunFolder.ManifestName), run.FileOf(RunFolder.SummaryName), run.PublishedPath, .. stored];
    }

    public static void WarnIfUnfinished(Results results, Terminal terminal)
    {
        if (StatusTables.UnfinishedNote(results.Summary) is string note)
        {
            terminal.Warn(note);
        }
    }

    /// <summary>The study takes the run's seed, which --seed may have set.</summary>
    private static Results LoadFor(string otherStudy, RunFolder run, ConditionBuilder builder)
    {
        Study study = StudyCheck.Read(StudyLoader.Load(otherStudy).WithSeed(run.Study.Seed), builder);
        return Results.Load(run, builder, study);
    }
}
