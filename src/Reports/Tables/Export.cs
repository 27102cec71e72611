using Sim.Estimators.Fits;
using Sim.Models;
using Sim.Reports.Formats;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;

namespace Sim.Reports.Tables;

/// <summary>A run's rows as CSV, in the order of the study whatever the order in which they were computed.</summary>
internal static class Export
{
    public static void Replications(RunFolder run, IEnumerable<Cell> cells, bool inDetail, TextWriter output)
    {
        var csv = new CsvWriter(output);
        csv.Texts(FactorNames(run.Grid)).Texts("replication", "method", "term", "estimate", "se", "status");
        if (inDetail)
        {
            csv.Texts("df", "lower", "upper", "reason");
        }
        csv.EndLine();
        using var builder = new ConditionBuilder();
        foreach (Batch batch in cells.SelectMany(cell => WithOutcomes(run, cell, builder)))
        {
            WriteBatch(csv, batch, Levels(run.Grid, batch.Cell), inDetail);
        }
    }

    public static void Summary(Results results, IEnumerable<Cell> cells, TextWriter output)
    {
        Grid grid = results.Study.Grid;
        var csv = new CsvWriter(output);
        csv.Texts(FactorNames(grid)).Line("method", "term", "measure", "value", "mcse", "used");
        foreach (Cell cell in cells)
        {
            string[] levels = Levels(grid, cell);
            IEnumerable<SummaryRow> rows = results.Summary.Cells.GetValueOrDefault(cell.Key, []);
            foreach (SummaryRow row in rows.Where(row => row.Method is null || cell.MethodIds.Contains(row.Method)))
            {
                csv.Texts(levels).Texts(row.Method, row.Term?.Text, row.Measure);
                csv.Numbers(row.Measured.Value, row.Measured.Mcse, row.Used).EndLine();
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

    /// <summary>A cell that only an earlier version of the study has gets none.</summary>
    private static IEnumerable<Batch> WithOutcomes(RunFolder run, Cell cell, ConditionBuilder builder)
    {
        Study study = run.Study;
        return study.Outcomes.Entries.Count > 0 && study.Grid.Cells.Any(each => each.Key == cell.Key)
            ? run
                .Store.Read(cell)
                .Select(new OutcomeRows(study, cell, TrueValues.Of(study, builder.DataOf(cell))).AddTo)
            : run.Store.Read(cell);
    }

    private static void WriteBatch(CsvWriter csv, Batch batch, string[] levels, bool inDetail)
    {
        var fits = batch.Blocks.SelectMany(block =>
            block.Fits.Select(stored => (block, stored.Replication, stored.Fit))
        );
        foreach ((Block block, int replication, Fit fit) in fits.OrderBy(each => each.Replication))
        {
            for (int term = 0; term < block.Terms.Count; term++)
            {
                Estimate estimate = fit.Estimates[term];
                csv.Texts(levels).Number(replication).Texts(block.Method, block.Terms[term].Text);
                csv.Numbers(estimate.Value, estimate.Se).Texts(fit.Outcome.Status);
                if (inDetail)
                {
                    csv.Numbers(estimate.Df, estimate.Lower, estimate.Upper).Texts(fit.Outcome.Reason);
                }
                csv.EndLine();
            }
        }
    }

    private static string[] FactorNames(Grid grid) => [.. grid.Factors.Select(factor => factor.Name)];

    private static string[] Levels(Grid grid, Cell cell) =>
        [.. grid.Factors.Select(factor => cell.At[factor.Name]?.Name ?? "")];
}
