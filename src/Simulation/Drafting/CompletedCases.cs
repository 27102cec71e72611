using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Imputation;
using Sim.Generators.Populations;
using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Numerics;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Drafting;

/// <summary>
/// A user's data, and several imputed copies of them one below the other, which stand for their population.
/// </summary>
/// <param name="Observed">The cases that have any value.</param>
/// <param name="Completed">The copies.</param>
internal sealed record CompletedCases(DataSet Observed, DataSet Completed)
{
    private const int MostCopies = 25;

    private const int Sweeps = 20;

    /// <summary>A variable with more different values counts as continuous.</summary>
    private const int MostScalePoints = 12;

    /// <summary>A matched value is a donor's, but for rounding.</summary>
    private const int Digits = 10;

    public int Copies => Completed.Rows / Observed.Rows;

    public bool HasCompleteCases =>
        Enumerable.Range(0, Observed.Rows).Any(row => !Observed.Values.Row(row).Contains(double.NaN));

    public ResampledPopulation PopulationOf(IReadOnlyList<string> columns) =>
        new(columns, Selected(Completed, [.. Enumerable.Range(0, Completed.Rows)], columns).Values);

    public static CompletedCases Of(Sample sample, Place place)
    {
        DataSet observed = WithValues(sample);
        long values = (long)observed.Rows * observed.Names.Count;
        if (values > Limits.PopulationValues)
        {
            throw place.Fault(
                $"the data have more values than the limit of {Limits.PopulationValues} for a population. Use a sample of the cases."
            );
        }

        if (!observed.Values.Storage.Contains(double.NaN))
        {
            return new CompletedCases(observed, observed);
        }

        int copies = (int)Math.Min(MostCopies, Limits.PopulationValues / values);
        var completed = new Matrix(copies * observed.Rows, observed.Names.Count);
        int row = 0;
        void Add(Matrix copy)
        {
            for (int i = 0; i < copy.Rows && row < completed.Rows; i++)
            {
                for (int j = 0; j < copy.Columns; j++)
                {
                    completed[row, j] = double.IsNaN(observed[i, j]) ? Math.Round(copy[i, j], Digits) : observed[i, j];
                }

                row++;
            }
        }

        return Impute(observed, sample.Analysis.Types, Math.Max(2, copies), place, Add) is { IsOk: false } failure
            ? throw place.Fault(
                $"the data cannot be imputed: {failure.Reason}. Leave out the variables that cause this."
            )
            : new CompletedCases(observed, new DataSet(observed.Schema, completed));
    }

    /// <summary>
    /// The variables are in the order of the analysis, so that the order of a file's columns changes no imputation.
    /// </summary>
    private static DataSet WithValues(Sample sample)
    {
        Analysis analysis = sample.Analysis;
        IEnumerable<string> scored = analysis.Scales.SelectMany(scale => scale.Items).Select(item => item.Name);
        int[] rows =
        [
            .. Enumerable.Range(0, sample.Data.Rows).Where(i => sample.Items.Row(i).ContainsAnyExcept(double.NaN)),
        ];
        return Selected(sample.Data, rows, [.. scored.Union(analysis.Items.Order(StringComparer.Ordinal))]);
    }

    private static DataSet Selected(DataSet data, int[] rows, IReadOnlyList<string> names)
    {
        int[] columns = [.. names.Select(data.Names.IndexOf)];
        var values = new Matrix(rows.Length, columns.Length);
        foreach ((int row, int source) in rows.Index())
        {
            Array.ConvertAll(columns, column => data[source, column]).CopyTo(values.Row(row));
        }

        return new DataSet(names, values);
    }

    /// <summary>
    /// Matching keeps an item's scale points, but cannot reach beyond the observed values, where dropouts often are.
    /// </summary>
    private static MapNode ImputerOf(DataSet data, VariableTypes types, Place place)
    {
        string[] incomplete = [.. data.Names.Where(name => data.Column(name).Contains(double.NaN))];
        string[] continuous =
        [
            .. incomplete.Where(name =>
                !types.Ordered.ContainsKey(name)
                && data.Column(name).Where(double.IsFinite).Distinct().Count() > MostScalePoints
            ),
        ];
        MapNode imputer = MapNode.Empty(place);
        if (continuous.Length == incomplete.Length || (continuous.Length == 0 && types.Ordered.Count == 0))
        {
            return imputer.With("kind", continuous.Length > 0 ? "mi-norm" : "mi-pmm");
        }

        MapNode models = continuous.Aggregate(imputer, (map, name) => map.With($"`{name}`", "norm"));
        return imputer.With("kind", "mi").With(PlanKeys.Models.Name, models);
    }

    /// <summary>Without the user's model, so that the population owes nothing to it.</summary>
    private static Outcome Impute(DataSet data, VariableTypes types, int copies, Place place, Action<Matrix> add)
    {
        var analysis = new Analysis(data.Names, [Scale.Gathering(data.Names, place)], null, [], new FitRules())
        {
            Types = types,
        };
        MapNode written = ImputerOf(data, types, place)
            .With("imputations", Numbers.Whole(copies))
            .With("sweeps", Numbers.Whole(Sweeps));
        var sample = new Sample(analysis, data, null, new Workspace(), new Workspace());
        return ((IImputation)MethodKinds.Build(written, analysis)).Complete(sample, RandomStream.FromSeed(1), add);
    }
}
