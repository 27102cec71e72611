using Sim.Estimators.Fits;
using Sim.Models.Input;
using Sim.Reports.Formats;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Reports.Tables;

/// <summary>What a study will do, for a look before it runs.</summary>
internal static class CheckTables
{
    private const int MostRows = 24;
    private const int RateDigits = 3;

    public static Table Grid(Study study)
    {
        Grid grid = study.Grid;
        Row[] rows =
        [
            .. grid.Factors.Select(factor => ListRow(factor.Name, factor.Levels.Select(level => level.Name))),
            ListRow("method", grid.Methods),
        ];
        string dataSets = Numbers.Whole(grid.Cells.Sum(cell => (long)cell.Replications));
        string fits = Numbers.Whole(Plan.Of(grid, new Request()).Size);
        string seed = Numbers.Whole(study.Seed);
        return Table.Plain(["factor"], ["levels"], rows) with
        {
            Title = study.Title,
            Notes = [$"The study declares {grid.Cells.Count} cells, {dataSets} data sets, {fits} fits; seed {seed}."],
        };
    }

    /// <summary>One cell for each different missingness.</summary>
    public static Table MissingRates(Study study, ConditionBuilder builder)
    {
        Cell[] cells = [.. study.Grid.Cells.DistinctBy(cell => cell.Recipe["missingness"]!.Canonical)];
        string[] columns =
        [
            "incomplete variables",
            "their mean rate",
            "lowest",
            "highest",
            "over all variables",
            "complete cases",
            "lowest coverage",
            "of the pair",
        ];
        IEnumerable<Row> rows = cells.Take(MostRows).Select(cell => RatesRow(cell, builder));
        string note = $"These are the first {MostRows} of {cells.Length} kinds of missingness.";
        return Table.Plain(["cell"], columns, rows) with
        {
            Title = "Attained missing rates",
            Notes = cells.Length > MostRows ? [note] : [],
        };
    }

    public static Table TrialFits(Trial trial)
    {
        IEnumerable<Row> rows = trial.Fits.GroupBy(fit => fit.Method, fit => fit.Outcome).Select(TrialRow);
        return Table.Plain(["method"], ["tried", "ok", "most common failure"], rows) with { Title = "A short trial" };
    }

    private static Row ListRow(string label, IEnumerable<string> items) => new([label], [string.Join(", ", items)]);

    private static Row RatesRow(Cell cell, ConditionBuilder builder)
    {
        MissingShares shares = MissingShares.Of(builder.Of(cell));
        Dictionary<string, double> rates = shares.Rates;
        double[] incomplete = [.. rates.Values.Where(rate => rate > 0)];
        double[] incompleteOrZero = [.. incomplete.DefaultIfEmpty(0)];
        return new Row(
            [cell.Key.Length > 0 ? cell.At.ToString() : "all"],
            [
                Field.Of(incomplete.Length, 0),
                Field.Of(incompleteOrZero.Average(), RateDigits),
                Field.Of(incompleteOrZero.Min(), RateDigits),
                Field.Of(incompleteOrZero.Max(), RateDigits),
                Field.Of(rates.Values.Average(), RateDigits),
                Field.Of(shares.Complete, RateDigits),
                Field.Of(shares.LowestCoverage, RateDigits),
                shares.LowestCoverage < 1 ? $"{shares.LowestPair.First}, {shares.LowestPair.Second}" : "",
            ]
        );
    }

    private static Row TrialRow(IGrouping<string, Outcome> outcomes)
    {
        int tried = outcomes.Count();
        int ok = outcomes.Count(outcome => outcome.IsOk);
        return new Row([outcomes.Key], [Field.Of(tried, 0), Field.Of(ok, 0), MostCommonFailure(outcomes)]);
    }

    private static string MostCommonFailure(IEnumerable<Outcome> outcomes)
    {
        Outcome[] failures = [.. outcomes.Where(outcome => !outcome.IsOk)];
        if (failures.Length == 0)
        {
            return "";
        }
        return failures.CountBy(outcome => $"{outcome.Status}: {outcome.Reason}").MaxBy(count => count.Value).Key;
    }
}
