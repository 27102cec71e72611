using Sim.Models.Input;
using Sim.Models.Syntax;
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
    private const int MostTerms = 40;
    private const int MostColumns = 6;

    public static Table Grid(Study study) =>
        Table.Plain(
            ["factor"],
            ["levels"],
            [
                .. study.Grid.Factors.Select(factor => new Row(
                    [factor.Name],
                    [string.Join(", ", factor.Levels.Select(level => level.Name))]
                )),
                new Row(["method"], [string.Join(", ", study.Grid.Methods)]),
            ]
        ) with
        {
            Title = study.Title,
            Notes =
            [
                $"The study declares {study.Grid.Cells.Count} cells, {Numbers.Whole(study.Grid.Cells.Sum(cell => (long)cell.Replications))} data sets, {Numbers.Whole(Plan.Of(study.Grid, new Request()).Size)} fits; seed {Numbers.Whole(study.Seed)}.",
            ],
        };

    /// <summary>A column for each different set of true values, headed by the levels that tell them apart.</summary>
    public static Table TrueValues(Study study, ConditionBuilder conditions)
    {
        Condition[] all = [.. study.Grid.Cells.Select(conditions.Of)];
        Term[] terms =
        [
            .. all.SelectMany(condition => condition.Methods)
                .SelectMany(method => method.Terms)
                .Distinct()
                .Where(term => !term.IsStatistic)
                .Take(MostTerms),
        ];
        var alike = all.Select(condition =>
                (
                    condition.Cell,
                    Values: terms.Select(term => Simulation.Conditions.TrueValues.Of(study, condition)[term]).ToArray()
                )
            )
            .GroupBy(each => string.Join(' ', each.Values.Select(value => Numbers.Fixed(value, 6))))
            .ToArray();
        string Heading(IEnumerable<Cell> cells) =>
            alike.Length == 1
                ? "all cells"
                : string.Join(
                    ';',
                    cells
                        .First()
                        .At.Levels.Where(pair =>
                            cells.DistinctBy(cell => cell.At[pair.Factor]?.Key).Count()
                            < Factor.Find(study.Grid.Factors, pair.Factor, default).Levels.Count
                        )
                        .Select(pair => $"{pair.Factor}={pair.Level.Name}")
                );
        Term[] unknown = [.. terms.Where((_, t) => alike.All(group => double.IsNaN(group.First().Values[t])))];
        return Table.Plain(
            ["term"],
            alike.Take(MostColumns).Select(group => Heading(group.Select(each => each.Cell))),
            terms
                .Index()
                .Where(term => !unknown.Contains(term.Item))
                .Select(term => new Row(
                    [term.Item.Text],
                    [.. alike.Take(MostColumns).Select(group => Field.Of(group.First().Values[term.Index], 4))]
                ))
        ) with
        {
            Title = "True values",
            Notes =
            [
                .. alike.Length > MostColumns
                    ? [$"These are the first {MostColumns} of {alike.Length} different sets."]
                    : (string[])[],
                .. unknown.Length > 0
                    ?
                    [
                        $"Without a true value, and so without bias or coverage: {string.Join<Term>(", ", unknown.Take(MostColumns))}{(unknown.Length > MostColumns ? " and more" : "")}.",
                    ]
                    : (string[])[],
            ],
        };
    }

    /// <summary>One cell for each different missingness.</summary>
    public static Table MissingRates(Study study, ConditionBuilder conditions)
    {
        Cell[] cells = [.. study.Grid.Cells.DistinctBy(cell => cell.Recipe["missingness"]!.Canonical)];
        Row RowOf(Cell cell)
        {
            Dictionary<string, double> rates = Trial.MissingRates(conditions.Of(cell));
            double[] incomplete = [.. rates.Values.Where(rate => rate > 0)],
                orNone = [.. incomplete.DefaultIfEmpty()];
            return new Row(
                [cell.Key.Length > 0 ? cell.At.ToString() : "all"],
                [
                    Field.Of(incomplete.Length, 0),
                    Field.Of(orNone.Average(), 3),
                    Field.Of(orNone.Min(), 3),
                    Field.Of(orNone.Max(), 3),
                    Field.Of(rates.Values.Average(), 3),
                ]
            );
        }
        return Table.Plain(
            ["cell"],
            ["incomplete variables", "their mean rate", "lowest", "highest", "over all variables"],
            cells.Take(MostRows).Select(RowOf)
        ) with
        {
            Title = "Attained missing rates",
            Notes =
                cells.Length > MostRows
                    ? [$"These are the first {MostRows} of {cells.Length} kinds of missingness."]
                    : [],
        };
    }

    public static Table TrialFits(Trial trial) =>
        Table.Plain(
            ["method"],
            ["tried", "ok", "most common failure"],
            trial
                .Fits.GroupBy(fit => fit.Method, fit => fit.Outcome)
                .Select(own => new Row(
                    [own.Key],
                    [
                        Field.Of(own.Count(), 0),
                        Field.Of(own.Count(outcome => outcome.IsOk), 0),
                        own.Where(outcome => !outcome.IsOk)
                            .CountBy(outcome => $"{outcome.Status}: {outcome.Reason}")
                            .OrderByDescending(pair => pair.Value)
                            .FirstOrDefault()
                            .Key
                            ?? "",
                    ]
                ))
        ) with
        {
            Title = "A short trial",
        };
}
