using Sim.Models.Data;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Models.Sem;

/// <summary>
/// Starting values from the data alone. A one-factor fit to each factor's indicators gives stand-in moments for the
/// factor, and every equation is then a least-squares regression. For a saturated recursive path model this is the
/// maximum likelihood solution itself, so the search ends at once.
/// </summary>
internal static class StartValues
{
    /// <summary>How many attempts of <see cref="Fill"/> come before the scattered ones.</summary>
    public const int Attempts = 4;

    private const int MeanPasses = 4;

    /// <summary>
    /// Later attempts have smaller covariances and larger variances, for when the first is not positive definite.
    /// After those, each attempt is scattered in a way of its own, the same for all data.
    /// </summary>
    public static void Fill(SemModel model, Moments sample, int attempt, Span<double> free, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        RandomStream? random = attempt < Attempts ? null : RandomStream.FromSeed(attempt);
        Moments moments = WithFactors(model, sample, random, workspace);

        // Column v holds the weights that turn all variables into the residual of v.
        Matrix toResiduals = workspace.Matrix(moments.Size, moments.Size);
        toResiduals.SetIdentity();
        for (int v = 0; v < moments.Size; v++)
        {
            Regress(model, v, moments.Covariance, toResiduals, workspace);
        }
        SetFactorMeans(model, toResiduals, moments.Mean.Row(0));
        var residuals = new Moments(
            workspace.Matrix(1, moments.Size),
            Products.Sandwich(toResiduals, moments.Covariance, workspace)
        );
        Products.AddProduct(1, moments.Mean, toResiduals, residuals.Mean);

        // Slots that share a free parameter give it the mean of their values.
        Span<int> counts = workspace.Span<int>(free.Length);
        free.Clear();
        double leastShare = LeastResidualShare(model, attempt);
        for (int position = 0; position < model.Slots.Length; position++)
        {
            ref readonly Slot slot = ref model.Slots[position];
            if (slot.Free < 0)
            {
                continue;
            }
            double value = slot.Kind switch
            {
                _ when slot.Start is double given && attempt < Attempts - 1 => given,
                TermKind.Threshold => sample.Thresholds[0, model.Responses!.PositionOf(position)],
                TermKind.Scaling => 1,
                TermKind.Intercept => residuals.Mean[0, slot.Row],
                TermKind.Covariance when slot.IsVariance => Math.Max(
                    residuals.Covariance[slot.Row, slot.Row],
                    leastShare * moments.Covariance[slot.Row, slot.Row]
                ),
                TermKind.Covariance when attempt > 1 => 0,
                TermKind.Covariance when IsIndicator(model, slot.Row) || IsIndicator(model, slot.Column) => 0,
                TermKind.Covariance => residuals.Covariance[slot.Row, slot.Column] / (1 + attempt),
                TermKind.Regression when random is not null => ScatteredSlope(slot, moments, toResiduals, random),
                TermKind.Regression when attempt > 1 => -toResiduals[slot.Column, slot.Row] / 10,
                _ => -toResiduals[slot.Column, slot.Row],
            };
            counts[slot.Free]++;
            free[slot.Free] += (value - free[slot.Free]) / counts[slot.Free];
        }
    }

    /// <summary>Around the least-squares slope, with a standard deviation of one half in standardized units.</summary>
    private static double ScatteredSlope(in Slot slot, Moments moments, Matrix toResiduals, RandomStream random)
    {
        double unit = Math.Sqrt(moments.Covariance[slot.Row, slot.Row] / moments.Covariance[slot.Column, slot.Column]);
        return -toResiduals[slot.Column, slot.Row] + unit * random.Normal() / 2;
    }

    /// <summary>The share of a variable's variance below which its residual variance does not start.</summary>
    private static double LeastResidualShare(SemModel model, int attempt)
    {
        if (attempt >= Attempts)
        {
            return 0.5;
        }
        if (attempt > 0)
        {
            return 0.5 * attempt * attempt;
        }
        return model.FactorsUpwards.Length > 0 ? 0.1 : 0;
    }

    private static Moments WithFactors(SemModel model, Moments sample, RandomStream? random, Workspace workspace)
    {
        Moments moments = Moments.Zero(model.Variables.Count, workspace);
        sample.Mean.Row(0).CopyTo(moments.Mean.Row(0));
        for (int i = 0; i < sample.Size; i++)
        {
            sample.Covariance.Row(i).CopyTo(moments.Covariance.Row(i));
        }
        foreach (int factor in model.FactorsUpwards)
        {
            FactorStandIn.Add(model, factor, moments.Covariance, random, workspace);
        }
        return moments;
    }

    private static bool IsIndicator(SemModel model, int variable)
    {
        foreach (int slot in model.PathsInto[variable])
        {
            if (model.Slots[slot].Kind == TermKind.Loading)
            {
                return true;
            }
        }
        return false;
    }

    private static void Regress(SemModel model, int outcome, Matrix covariance, Matrix toResiduals, Workspace workspace)
    {
        int[] paths = model.PathsInto[outcome];
        if (paths.Length == 0)
        {
            return;
        }
        using Workspace.Mark scope = workspace.Scope();
        Span<int> predictors = workspace.Span<int>(paths.Length);
        int count = 0;
        foreach (int path in paths)
        {
            ref readonly Slot slot = ref model.Slots[path];
            toResiduals[slot.Column, outcome] = -slot.Fixed ?? 0;
            if (slot.Fixed is null)
            {
                predictors[count] = slot.Column;
                count++;
            }
        }
        Matrix normal = workspace.Matrix(count, count);
        Span<double> slopes = workspace.Doubles(count);
        for (int a = 0; a < count; a++)
        {
            for (int v = 0; v < covariance.Rows; v++)
            {
                slopes[a] += covariance.At(predictors[a], v) * toResiduals.At(v, outcome);
            }
            for (int b = 0; b < count; b++)
            {
                normal[a, b] = covariance[predictors[a], predictors[b]];
            }
        }
        if (count > 0 && Cholesky.TryFactor(normal, 1e-10))
        {
            Cholesky.Solve(normal, slopes);
            for (int a = 0; a < count; a++)
            {
                toResiduals[predictors[a], outcome] = -slopes[a];
            }
        }
    }

    /// <summary>A few Gauss-Seidel passes toward the factor means that best meet the fixed intercepts.</summary>
    private static void SetFactorMeans(SemModel model, Matrix toResiduals, Span<double> means)
    {
        for (int pass = 0; pass < MeanPasses; pass++)
        {
            foreach (int factor in model.FactorsUpwards)
            {
                means[factor] += StepOfMean(model, factor, toResiduals, means);
            }
        }
    }

    private static double StepOfMean(SemModel model, int factor, Matrix toResiduals, ReadOnlySpan<double> means)
    {
        bool isFixed = model.Slots[model.InterceptOf[factor]].Fixed is not null;
        double products = 0;
        double squares = 0;
        for (int v = 0; v < means.Length; v++)
        {
            double weight = toResiduals.At(factor, v);
            if (weight == 0 || (isFixed && v != factor) || model.Slots[model.InterceptOf[v]].Fixed is not double gap)
            {
                continue;
            }
            for (int other = 0; other < means.Length; other++)
            {
                gap -= toResiduals.At(other, v) * means[other];
            }
            products += weight * gap;
            squares += weight * weight;
        }
        return squares > 0 ? products / squares : 0;
    }
}
