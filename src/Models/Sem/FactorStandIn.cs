using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Models.Sem;

/// <summary>Rough covariances of a factor with every variable known so far, for <see cref="StartValues"/>.</summary>
internal static class FactorStandIn
{
    private const double Strongest = 0.9;

    public static void Add(SemModel model, int factor, Matrix covariance, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        int[] slots = model.LoadingsOf[factor];
        int all = covariance.Rows;
        Span<double> sd = workspace.Doubles(all),
            withFactor = workspace.Doubles(all);
        Span<int> items = workspace.Span<int>(slots.Length);
        for (int v = 0; v < all; v++)
        {
            sd[v] = Math.Sqrt(covariance[v, v]);
        }
        Matrix correlations = workspace.Matrix(slots.Length, all);
        for (int i = 0; i < slots.Length; i++)
        {
            int item = items[i] = model.Slots[slots[i]].Row;
            for (int v = 0; v < all; v++)
            {
                correlations[i, v] = sd[v] * sd[item] > 0 ? covariance[item, v] / (sd[v] * sd[item]) : 0;
            }
        }
        Span<double> loadings = StandardizedLoadings(correlations, items, workspace);
        double squares = 0;
        for (int i = 0; i < slots.Length; i++)
        {
            squares += loadings[i] * loadings[i];
            for (int v = 0; v < all; v++)
            {
                withFactor[v] += loadings[i] * correlations[i, v];
            }
        }
        double scale = SignedScale(model, factor, loadings, sd);
        for (int v = 0; v < all; v++)
        {
            int own = items.IndexOf(v);
            double correlation =
                own >= 0 ? loadings[own]
                : squares > 0 ? Math.Clamp(withFactor[v] / squares, -0.8, 0.8)
                : 0;
            covariance[factor, v] = covariance[v, factor] = correlation * scale * sd[v];
        }
        covariance[factor, factor] = scale * scale;
    }

    /// <summary>The factor's standard deviation, negative if its marker runs against the loadings.</summary>
    private static double SignedScale(
        SemModel model,
        int factor,
        ReadOnlySpan<double> loadings,
        ReadOnlySpan<double> sd
    )
    {
        for (int i = 0; i < loadings.Length; i++)
        {
            ref readonly Slot slot = ref model.Slots[model.LoadingsOf[factor][i]];
            if (slot.Fixed is double marker)
            {
                return loadings[i] * sd[slot.Row] / marker;
            }
        }
        return model.Slots[model.VarianceOf[factor]].Fixed is > 0 and double variance ? Math.Sqrt(variance) : 1;
    }

    /// <summary>Damped least-squares passes over the correlations between items, kept away from 0 and 1.</summary>
    private static Span<double> StandardizedLoadings(Matrix correlations, ReadOnlySpan<int> items, Workspace workspace)
    {
        Span<double> loadings = workspace.Doubles(items.Length);
        for (int i = 0; i < items.Length; i++)
        {
            double agreement = 0;
            for (int j = 0; j < i; j++)
            {
                agreement += correlations[i, items[j]] * loadings[j];
            }
            loadings[i] =
                items.Length == 1 ? Strongest
                : agreement < 0 ? -0.6
                : 0.6;
        }
        for (int pass = 0; pass < 4 && items.Length > 1; pass++)
        {
            for (int i = 0; i < items.Length; i++)
            {
                double top = 0,
                    bottom = 0;
                for (int j = 0; j < items.Length; j++)
                {
                    if (j != i)
                    {
                        (top, bottom) = (
                            top + correlations[i, items[j]] * loadings[j],
                            bottom + loadings[j] * loadings[j]
                        );
                    }
                }
                double next = (loadings[i] + top / bottom) / 2;
                loadings[i] = Math.CopySign(Math.Clamp(Math.Abs(next), 0.2, Strongest), next);
            }
        }
        return loadings;
    }
}
