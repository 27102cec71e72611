using Sim.Cli.Shell;
using Sim.Reports.Tables;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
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
        foreach (string name in run.Store.Damaged)
        {
            string resume = ShellWords.Join(["sim", "resume", folder]);
            terminal.Warn($"The part {name} is damaged, and its rows are left out. To compute them again: {resume}");
        }
        return run;
    }

    public static Results Load(RunFolder run, string? otherStudy = null)
    {
        using var builder = new ConditionBuilder();
        if (otherStudy is not null)
        {
            Study study = StudyCheck.Read(StudyLoader.Load(otherStudy).WithSeed(run.Study.Seed), builder);
            return Results.Load(run, builder, study);
        }
        Results results = Results.Load(run, builder);
        try
        {
            results.Save();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Saving only spares the next reader the work; a run on a read-only disk can still be read.
        }
        return results;
    }

    public static void WarnIfUnfinished(Results results, Terminal terminal)
    {
        if (StatusTables.UnfinishedNote(results.Summary) is string note)
        {
            terminal.Warn(note);
        }
    }
}
