using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Reports.Formats;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Studies;

namespace Sim.Reports.Tables;

/// <summary>A column for each different set of true values, headed by the levels that tell them apart.</summary>
internal static class TrueValueTable
{
    private const int MostTerms = 40;
    private const int MostColumns = 6;
    private const int MostTermsInNote = 6;
    private const int DigitsCompared = 6;
    private const int DigitsShown = 4;

    public static Table Build(Study study, ConditionBuilder builder)
    {
        Condition[] conditions = [.. study.Grid.Cells.Select(builder.Of)];
        Term[] terms = TermsOf(conditions);
        ValueSet[] sets = DifferentSets(study, conditions, terms);
        ValueSet[] shown = [.. sets.Take(MostColumns)];

        List<Row> rows = [];
        List<Term> unknown = [];
        foreach ((int t, Term term) in terms.Index())
        {
            if (sets.All(set => double.IsNaN(set.Values[t])))
            {
                unknown.Add(term);
            }
            else
            {
                rows.Add(new Row([term.Text], [.. shown.Select(set => Field.Of(set.Values[t], DigitsShown))]));
            }
        }
        IEnumerable<string> headings =
            sets.Length == 1 ? ["all cells"] : shown.Select(set => Heading(study.Grid, set.Cells));
        return Table.Plain(["term"], headings, rows) with
        {
            Title = "True values",
            Notes = Notes(sets.Length, unknown),
        };
    }

    private static Term[] TermsOf(Condition[] conditions)
    {
        IEnumerable<BoundMethod> methods = conditions.SelectMany(condition => condition.Methods);
        IEnumerable<Term> terms = methods.SelectMany(method => method.Terms).Distinct();
        return [.. terms.Where(term => !term.IsStatistic).Take(MostTerms)];
    }

    private static ValueSet[] DifferentSets(Study study, Condition[] conditions, Term[] terms)
    {
        OrderedDictionary<string, ValueSet> sets = [];
        foreach (Condition condition in conditions)
        {
            double[] values = [.. terms.Select(term => TrueValues.Of(study, condition)[term])];
            string key = string.Join(' ', values.Select(value => Numbers.Fixed(value, DigitsCompared)));
            sets.TryAdd(key, new ValueSet(values, []));
            sets[key].Cells.Add(condition.Cell);
        }
        return [.. sets.Values];
    }

    /// <summary>The cells' levels of each factor of which the cells lack some level.</summary>
    private static string Heading(Grid grid, List<Cell> cells)
    {
        List<string> clauses = [];
        foreach (Factor factor in grid.Factors)
        {
            HashSet<string?> keys = [.. cells.Select(cell => cell.At[factor.Name]?.Key)];
            string[] levels = [.. factor.Levels.Where(level => keys.Contains(level.Key)).Select(level => level.Name)];
            if (levels.Length > 0 && levels.Length < factor.Levels.Count)
            {
                clauses.Add($"{factor.Name}={string.Join(',', levels)}");
            }
        }
        return string.Join(';', clauses);
    }

    private static List<string> Notes(int setCount, List<Term> unknown)
    {
        List<string> notes = [];
        if (setCount > MostColumns)
        {
            notes.Add($"These are the first {MostColumns} of {setCount} different sets.");
        }
        if (unknown.Count > 0)
        {
            string named = string.Join(", ", unknown.Take(MostTermsInNote));
            string more = unknown.Count > MostTermsInNote ? " and more" : "";
            notes.Add($"Without a true value, and so without bias or coverage: {named}{more}.");
        }
        return notes;
    }

    /// <summary>A true value for each term, and the cells that have these values.</summary>
    private sealed record ValueSet(double[] Values, List<Cell> Cells);
}
