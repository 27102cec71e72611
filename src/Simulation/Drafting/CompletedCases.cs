using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Imputation;
using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Numerics;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Drafting;

/// <summary>A user's data, and several imputed copies of them one below the other, which stand for their population.</summary>
/// <param name="Observed">The cases that have any value.</param>
/// <param name="Completed">The copies.</param>
internal sealed record CompletedCases(DataSet Observed, DataSet Completed)
{
    private const int MostCopies = 10;

    /// <summary>An imputed value is a donor's, but for rounding.</summary>
    private const int Digits = 10;

    public int Copies => Completed.Rows / Observed.Rows;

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

    private static DataSet WithValues(Sample sample)
    {
        Matrix items = sample.Items;
        int[] kept = [.. Enumerable.Range(0, items.Rows).Where(i => items.Row(i).ContainsAnyExcept(double.NaN))];
        var values = new Matrix(kept.Length, items.Columns);
        foreach ((int row, int source) in kept.Index())
        {
            items.Row(source).CopyTo(values.Row(row));
        }

        return new DataSet(sample.Analysis.Items, values);
    }

    /// <summary>Without the user's model, so that the population owes nothing to it.</summary>
    private static Outcome Impute(DataSet data, VariableTypes types, int copies, Place place, Action<Matrix> add)
    {
        var all = new Scale("all", IsMean: false, [.. data.Names.Select(name => new ScaleItem(name))], place)
        {
            IsDeclared = false,
        };
        var analysis = new Analysis(data.Names, [all], null, [], new FitRules()) { Types = types };
        MapNode written = MapNode
            .Empty(place)
            .With("kind", types.Ordered.Count > 0 ? "mi" : "mi-pmm")
            .With("imputations", Numbers.Whole(copies));
        (Kind<Analysis, IMethod> kind, Section options) = Kind.Open(written, MethodKinds.All, "method");
        var sample = new Sample(analysis, data, null, new Workspace(), new Workspace());
        return ((IImputation)kind.Build(options, analysis)).Complete(sample, RandomStream.FromSeed(1), add);
    }
}
