using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Estimators.Analyses;
using Sim.Models.Input;
using Sim.Numerics;
using Sim.Reports.Fits;
using Sim.Reports.Formats;
using Sim.Reports.Tables;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Running;
using Sim.Simulation.Store;

namespace Sim.Cli.Commands;

/// <summary><c>sim replay</c>.</summary>
internal sealed class ReplayCommand(Terminal terminal)
{
    private readonly Argument<string> folder = Options.Run();
    private readonly Option<string[]> where = Options.Where();
    private readonly Option<int?> replication = Options
        .Whole("--rep", "The replication, counted from 1.", 1, Limits.Replications)
        .Needed();
    private readonly Option<string[]> methods = Options.Methods();
    private readonly Option<string?> data = Options.Text(
        "--data",
        "FILE",
        "Write the replication's incomplete data to this CSV file."
    );
    private readonly Option<string> format = Options.Format([.. FitFormats.Names]);

    public Command Create() =>
        Options.Command(
            "replay",
            "Computes one replication of one cell again, in detail.",
            "runs/chen2020 --where \"model=8;n=50;missing=0.25;mechanism=mcar;items=continuous\" --rep 3",
            Execute,
            [folder, where, replication, methods, data, format]
        );

    /// <summary>The clauses need only tell apart the cells that were run.</summary>
    private static Cell OnlyCell(RunFolder run, Plan chosen)
    {
        Cell[] matching = [.. run.Grid.Cells.Where(cell => chosen.MostReplications(cell) > 0)];
        Cell[] wereRun = [.. matching.Where(cell => run.History.EverAsked.MostReplications(cell) > 0)];
        Cell[] cells = wereRun.Length > 0 ? wereRun : matching;
        if (cells.Length == 1)
        {
            return cells[0];
        }
        bool Varies(string factor) => cells.DistinctBy(cell => cell.At[factor]?.Key).Count() > 1;
        string open = string.Join(", ", run.Grid.Factors.Select(factor => factor.Name).Where(Varies));
        throw new Place("--where").Fault($"{cells.Length} cells match. Also give one level of: {open}.");
    }

    private int Execute(ParseResult parsed)
    {
        using RunFolder run = RunFolder.Open(parsed.GetRequiredValue(folder));
        using var builder = new ConditionBuilder();
        Plan chosen = Plan.Of(run.Grid, new Request(parsed.Clauses(where), parsed.List(methods)));
        string key = OnlyCell(run, chosen).Key;
        Condition condition = builder.Of(chosen.CellsOf(run.Grid).Single(each => each.Key == key));
        builder.Programs.Start([condition.Cell], terminal.Note);
        terminal.WarnOfEach(new OutdatedMethods(run, builder).Warnings);
        int number = parsed.GetRequiredValue(replication)!.Value;
        Sample sample = condition.Draw(number, new Workspace(), new Workspace());
        if (parsed.GetValue(data) is string path)
        {
            OutputFile.Write(path, StoredRuns.FilesOf(run), file => Export.Data(sample.Data, file), terminal);
        }

        NamedFit Replay(BoundMethod method) =>
            NamedFit.Of(method.Id, method.Apply(sample, number).WithLastValues(), sample);
        NamedFit[] fits = [.. condition.Methods.Select(Replay)];
        foreach (NamedFit failed in fits.Where(named => named.Fit.LastValues is not null))
        {
            terminal.Warn(
                $"{failed.Method} did not converge. Its values are where the search stopped, and not stored."
            );
        }
        string chosenFormat = parsed.GetRequiredValue(format);
        if (chosenFormat == "text")
        {
            string cell = UserText.OneLine($"{run.Manifest.Id} {condition.Cell.At}");
            terminal.Output.Write($"Replication {number} of {cell}\n\n");
        }
        FitFormats.Write(sample, fits, chosenFormat, terminal.Output);
        return ExitStatus.Done;
    }
}
