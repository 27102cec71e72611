using System.CommandLine;
using Sim.Models;
using Sim.Reports;
using Sim.Simulation;

namespace Sim.Cli;

/// <summary><c>sim run</c> and <c>sim resume</c>.</summary>
internal sealed class RunCommands(Terminal terminal)
{
    private readonly Option<int?> workers = Options.Whole("--workers", "Threads. Default: all cores.", 1, 4096);
    private readonly Option<string?> table = Options.Text("--table", "ID", "Print this table at the end.");
    private readonly Conditions conditions = new();

    private System.CommandLine.Symbol[] Symbols => [workers, table];

    public static Command Run(Terminal terminal)
    {
        (RunCommands self, RequestOptions what) = (new(terminal), new());
        return Options.Command("run", "Runs a study's grid. Run again, it does only what is missing.", "chen2020 --reps 100 --where n=200 --where items=continuous", parsed =>
        {
            using var host = new RunHost(terminal);
            (Study study, Request request, string folder) = what.Read(parsed, self.conditions);
            self.CheckTable(study, parsed);
            using RunFolder run = RunFolder.Register(folder, study, request);
            return self.Execute(host, run, Plan.Of(study.Grid, request), parsed);
        }, [.. what.Symbols, .. self.Symbols]);
    }

    public static Command Resume(Terminal terminal)
    {
        (RunCommands self, Argument<string> folder) = (new(terminal), Options.Run());
        return Options.Command("resume", "Finishes all that was asked of a run, from its manifest alone.", "runs/chen2020", parsed =>
        {
            using var host = new RunHost(terminal);
            using RunFolder run = RunFolder.Open(parsed.GetRequiredValue(folder));
            self.CheckTable(run.Study, parsed);
            return self.Execute(host, run, run.Plan, parsed);
        }, [folder, .. self.Symbols]);
    }

    private void CheckTable(Study study, ParseResult parsed)
    {
        if (parsed.GetValue(table) is string id)
        {
            Names.Find([.. study.Tables.Select(spec => spec.Id)], id, new Place(table.Name), "table");
        }
    }

    private int Execute(RunHost host, RunFolder run, Plan plan, ParseResult parsed)
    {
        string resume = Shell.Join(["sim", "resume", run.Path]);
        int threads = parsed.GetValue(workers) ?? Environment.ProcessorCount;
        try
        {
            if (!host.Watch(run, threads, observer => new RunSession(run, conditions, threads, observer).Complete(plan, host.Stopping)))
            {
                throw new OperationCanceledException();
            }
            Results results = Results.Load(run, conditions, cancellation: host.Stopping);
            results.Save();
            TableFormats.Write([StatusTables.Counts(results), .. parsed.GetValue(table) is string id ? new StudyTables(results).All(id) : []], "text", terminal.Output);
            terminal.Output.Flush();
            if (results.Summary.Notes.Failures.Exists(failure => failure.Status == "error"))
            {
                terminal.Warn($"Some fits ended in an error. See: {Shell.Join(["sim", "status", run.Path])}");
            }
            terminal.Error.WriteLine($"For the tables: {Shell.Join(["sim", "tables", run.Path])}");
            return ExitStatus.Done;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine($"Stopped. Finished work is saved. To go on: {resume}");
            return ExitStatus.Interrupted;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            terminal.Error.WriteLine($"error: {run.Path}: the results cannot be written. {error.Message} What was saved before is intact. Free some space or mend the permissions, then: {resume}");
            return ExitStatus.Failed;
        }
    }
}
