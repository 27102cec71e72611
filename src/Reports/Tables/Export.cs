using Sim.Estimators.Fits;
using Sim.Models;
using Sim.Reports.Formats;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Reports.Tables;

/// <summary>A run's rows as CSV, in the order of the study whatever the order in which they were computed.</summary>
internal static class Export
{
    public static void Replications(RunFolder run, bool inDetail, TextWriter output)
    {
        var csv = new CsvWriter(output);
        csv.Line([
            .. run.Grid.Factors.Select(factor => factor.Name),
            "replication",
            "method",
            "term",
            "estimate",
            "se",
            "status",
            .. inDetail ? ["df", "lower", "upper", "reason"] : (string[])[],
        ]);
        foreach (Batch batch in run.Grid.Cells.SelectMany(cell => run.Store.Read(cell)))
        {
            string[] levels = Levels(run.Grid, batch.Cell);
            foreach (
                (Block block, (int replication, Fit fit)) in batch
                    .Blocks.SelectMany(block => block.Fits.Select(stored => (block, stored)))
                    .OrderBy(pair => pair.stored.Replication)
            )
            {
                for (int term = 0; term < block.Terms.Count; term++)
                {
                    Estimate estimate = fit.Estimates[term];
                    csv.Texts(levels)
                        .Number(replication)
                        .Texts(block.Method, block.Terms[term].Text)
                        .Number(estimate.Value)
                        .Number(estimate.Se)
                        .Texts(fit.Outcome.Status);
                    (
                        inDetail
                            ? csv.Number(estimate.Df)
                                .Number(estimate.Lower)
                                .Number(estimate.Upper)
                                .Texts(fit.Outcome.Reason)
                            : csv
                    ).EndLine();
                }
            }
        }
    }

    public static void Summary(Results results, TextWriter output)
    {
        var csv = new CsvWriter(output);
        csv.Line([
            .. results.Run.Grid.Factors.Select(factor => factor.Name),
            "method",
            "term",
            "measure",
            "value",
            "mcse",
            "used",
        ]);
        foreach (Cell cell in results.Run.Grid.Cells)
        {
            string[] levels = Levels(results.Run.Grid, cell);
            foreach (SummaryRow row in results.Summary.Cells.GetValueOrDefault(cell.Key, []))
            {
                csv.Texts(levels)
                    .Texts(row.Method, row.Term?.Text, row.Measure)
                    .Number(row.Measured.Value)
                    .Number(row.Measured.Mcse)
                    .Number(row.Used)
                    .EndLine();
            }
        }
    }

    /// <summary>A data set as <c>sim fit</c> and R's read.csv read it.</summary>
    public static void Data(DataSet data, TextWriter output)
    {
        var csv = new CsvWriter(output, missing: "NA");
        csv.Line([.. data.Names]);
        for (int i = 0; i < data.Rows; i++)
        {
            csv.Numbers(data.Values.Row(i)).EndLine();
        }
    }

    private static string[] Levels(Grid grid, Cell cell) =>
        [.. grid.Factors.Select(factor => cell.At[factor.Name]?.Name ?? "")];
}
