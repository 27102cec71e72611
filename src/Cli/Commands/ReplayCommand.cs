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
using Sim.Simulation.Store;

namespace Sim.Cli.Commands;

/// <summary><c>sim replay</c>.</summary>
internal static class ReplayCommand
{
    public static Command Create(Terminal terminal)
    {
        (Argument<string> folder, Option<string[]> where, Option<string[]> methods) = (
            Options.Run(),
            Options.Where(),
            Options.Methods()
        );
        Option<int?> replication = Options
            .Whole("--rep", "The replication, counted from 1.", 1, Limits.Replications)
            .Needed();
        Option<string?> data = Options.Text(
            "--data",
            "FILE",
            "Write the replication's incomplete data to this CSV file."
        );
        Option<string> format = FitCommand.Format();
        return Options.Command(
            "replay",
            "Computes one replication of one cell again, in detail.",
            "runs/chen2020 --where 'model=8;n=50;missing=0.25;mechanism=mcar;items=continuous' --rep 3",
            parsed =>
            {
                using RunFolder run = RunFolder.Open(parsed.GetRequiredValue(folder));
                var request = new Request(parsed.Clauses(where), parsed.List(methods));
                Plan chosen = Plan.Of(run.Grid, request);
                using var conditions = new ConditionBuilder();
                Cell cell = OnlyCell(run, chosen);
                Condition condition = conditions.Of(
                    cell with
                    {
                        Methods = [.. cell.Methods.Where(method => chosen.Includes(cell, method.Id))],
                    }
                );
                int number = parsed.GetRequiredValue(replication)!.Value;
                Sample sample = condition.Draw(number, new Workspace(), new Workspace());
                if (parsed.GetValue(data) is string path)
                {
                    OutputFile.Write(path, file => Export.Data(sample.Data, file), terminal);
                }
                NamedFit Replay(BoundMethod method) => NamedFit.Of(method.Id, method.Apply(sample, number), sample);
                NamedFit[] fits = [.. condition.Methods.Select(Replay)];
                terminal.Output.Write(
                    parsed.GetRequiredValue(format) == "text"
                        ? $"Replication {number} of {TableFormats.OneLine($"{run.Manifest.Id} {condition.Cell.At}")}\n\n"
                        : ""
                );
                FitCommand.Print(sample, fits, parsed.GetRequiredValue(format), terminal.Output);
                return ExitStatus.Done;
            },
            folder,
            where,
            replication,
            methods,
            data,
            format
        );
    }

    /// <summary>ConditionBuilder need only tell apart the cells that were run.</summary>
    private static Cell OnlyCell(RunFolder run, Plan chosen)
    {
        Cell[] matching = [.. run.Grid.Cells.Where(cell => chosen.Longest(cell) > 0)],
            wereRun = [.. matching.Where(cell => run.Plan.Longest(cell) > 0)];
        Cell[] cells = wereRun.Length > 0 ? wereRun : matching;
        IEnumerable<string> open = run
            .Grid.Factors.Select(factor => factor.Name)
            .Where(factor => cells.DistinctBy(cell => cell.At[factor]?.Key).Count() > 1);
        return cells is [Cell only]
            ? only
            : throw new Place("--where").Fault(
                $"{cells.Length} cells match. Also give one level of: {string.Join(", ", open)}."
            );
    }
}
