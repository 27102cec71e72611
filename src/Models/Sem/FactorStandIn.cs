using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Models.Sem;

/// <summary>Rough covariances of a factor with every variable known so far, for <see cref="StartValues"/>.</summary>
internal static class FactorStandIn
{
    private const double WeakestLoading = 0.2;
    private const double TypicalLoading = 0.6;
    private const double StrongestLoading = 0.9;
    private const double StrongestCorrelation = 0.8;
    private const int Passes = 4;

    /// <summary>How often a further start reverses a loading.</summary>
    private const double ReversalRate = 0.25;

    /// <summary>With a random stream, the loadings are scattered, for a further start.</summary>
    public static void Add(SemModel model, int factor, Matrix covariance, RandomStream? random, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        int[] slots = model.MeasuresOf[factor];
        Span<int> items = workspace.Span<int>(slots.Length);
        for (int i = 0; i < slots.Length; i++)
        {
            items[i] = model.Slots[slots[i]].Row;
        }
        Span<double> sd = workspace.Doubles(covariance.Rows);
        for (int v = 0; v < sd.Length; v++)
        {
            sd[v] = Math.Sqrt(covariance[v, v]);
        }
        Matrix correlations = Correlations(covariance, items, sd, workspace);
        Span<double> loadings = StandardizedLoadings(correlations, items, workspace);
        if (random is not null)
        {
            Scatter(loadings, random);
        }
        double scale = SignedScale(model, factor, loadings, sd, workspace);
        for (int v = 0; v < sd.Length; v++)
        {
            int own = items.IndexOf(v);
            double correlation = own >= 0 ? loadings[own] : CorrelationWith(v, loadings, correlations);
            covariance.SetSymmetric(factor, v, correlation * scale * sd[v]);
        }
        covariance[factor, factor] = scale * scale;
    }

    /// <summary>A row for each item and a column for each variable.</summary>
    private static Matrix Correlations(
        Matrix covariance,
        ReadOnlySpan<int> items,
        ReadOnlySpan<double> sd,
        Workspace workspace
    )
    {
        Matrix correlations = workspace.Matrix(items.Length, sd.Length);
        for (int i = 0; i < items.Length; i++)
        {
            for (int v = 0; v < sd.Length; v++)
            {
                double divisor = sd[v] * sd[items[i]];
                correlations[i, v] = divisor > 0 ? covariance[items[i], v] / divisor : 0;
            }
        }
        return correlations;
    }

    /// <summary>By least squares, from the variable's correlations with the items.</summary>
    private static double CorrelationWith(int variable, ReadOnlySpan<double> loadings, Matrix correlations)
    {
        double products = 0;
        double squares = 0;
        for (int i = 0; i < loadings.Length; i++)
        {
            products += loadings[i] * correlations[i, variable];
            squares += loadings[i] * loadings[i];
        }
        return squares > 0 ? Math.Clamp(products / squares, -StrongestCorrelation, StrongestCorrelation) : 0;
    }

    /// <summary>The factor's standard deviation, negative if its marker runs against the loadings.</summary>
    private static double SignedScale(
        SemModel model,
        int factor,
        ReadOnlySpan<double> loadings,
        ReadOnlySpan<double> sd,
        Workspace workspace
    )
    {
        for (int i = 0; i < loadings.Length; i++)
        {
            ref readonly Slot slot = ref model.Slots[model.MeasuresOf[factor][i]];
            if (slot.Fixed is double marker && sd[slot.Row] > 0)
            {
                return loadings[i] * sd[slot.Row] / marker;
            }
        }
        double variance = model.Slots[model.VarianceOf[factor]].Fixed ?? 0;
        if (variance > 0)
        {
            return Math.Sqrt(variance);
        }
        return ScaleOfConstraint(model, factor, loadings, sd, workspace) ?? ScaleOfCause(model, factor, sd) ?? 1;
    }

    /// <summary>
    /// The scale s at which a loading that is a function c + f of the others, as in effects coding, has its own value
    /// too: l / s = c + f / s.
    /// </summary>
    private static double? ScaleOfConstraint(
        SemModel model,
        int factor,
        ReadOnlySpan<double> loadings,
        ReadOnlySpan<double> sd,
        Workspace workspace
    )
    {
        int[] slots = model.MeasuresOf[factor];
        Span<double> origin = workspace.Doubles(model.FreeCount);
        Span<double> atUnitScale = workspace.Doubles(model.FreeCount);
        for (int i = 0; i < slots.Length; i++)
        {
            ref readonly Slot slot = ref model.Slots[slots[i]];
            if (slot.Free >= 0)
            {
                atUnitScale[slot.Free] = loadings[i] * sd[slot.Row];
            }
        }
        for (int i = 0; i < slots.Length; i++)
        {
            ref readonly Slot slot = ref model.Slots[slots[i]];
            double constant = slot.Value.Evaluate(origin);
            double ofOthers = slot.Value.Evaluate(atUnitScale) - constant;
            double scale = (loadings[i] * sd[slot.Row] - ofOthers) / constant;
            if (double.IsNormal(scale))
            {
                return scale;
            }
        }
        return null;
    }

    /// <summary>A composite has the unit of the cause whose slope is fixed.</summary>
    private static double? ScaleOfCause(SemModel model, int factor, ReadOnlySpan<double> sd)
    {
        foreach (int path in model.PathsInto[factor])
        {
            ref readonly Slot slot = ref model.Slots[path];
            if (slot.Fixed * sd[slot.Column] is double scale and not 0)
            {
                return scale;
            }
        }
        return null;
    }

    private static void Scatter(Span<double> loadings, RandomStream random)
    {
        foreach (ref double loading in loadings)
        {
            double size = WeakestLoading + (StrongestLoading - WeakestLoading) * random.Uniform();
            loading = Math.CopySign(size, random.Uniform() < ReversalRate ? -loading : loading);
        }
    }

    /// <summary>Damped least-squares passes over the correlations between items, kept away from 0 and 1.</summary>
    private static Span<double> StandardizedLoadings(Matrix correlations, ReadOnlySpan<int> items, Workspace workspace)
    {
        Span<double> loadings = workspace.Doubles(items.Length);
        if (items.Length == 1)
        {
            loadings[0] = StrongestLoading;
            return loadings;
        }
        for (int i = 0; i < items.Length; i++)
        {
            double agreement = 0;
            for (int j = 0; j < i; j++)
            {
                agreement += correlations[i, items[j]] * loadings[j];
            }
            loadings[i] = agreement < 0 ? -TypicalLoading : TypicalLoading;
        }
        for (int pass = 0; pass < Passes; pass++)
        {
            for (int i = 0; i < items.Length; i++)
            {
                double next = (loadings[i] + LoadingGivenOthers(i, loadings, correlations, items)) / 2;
                loadings[i] = Math.CopySign(Math.Clamp(Math.Abs(next), WeakestLoading, StrongestLoading), next);
            }
        }
        return loadings;
    }

    private static double LoadingGivenOthers(
        int item,
        ReadOnlySpan<double> loadings,
        Matrix correlations,
        ReadOnlySpan<int> items
    )
    {
        double products = 0;
        double squares = 0;
        for (int j = 0; j < items.Length; j++)
        {
            if (j != item)
            {
                products += correlations[item, items[j]] * loadings[j];
                squares += loadings[j] * loadings[j];
            }
        }
        return products / squares;
    }
}
