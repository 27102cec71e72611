using MathNet.Numerics;
using Sim.Numerics;

namespace Sim.Estimators.Imputation.Mixed;

/// <summary>
/// A category is at most k with the log odds c_k - x'b (McCullagh, 1980). The parameters are b, with its intercept, and
/// then the cuts after the first, which is 0.
/// </summary>
internal sealed class ProportionalOdds(WeightedCases cases, Workspace workspace) : CategoricalModel
{
    private readonly int width = cases.Predictors.Columns;

    /// <summary>For each case, the chances below the two cuts of its category.</summary>
    private readonly (double Lower, double Upper)[] below = new (double, double)[cases.Predictors.Rows];

    /// <summary>The fit without predictors.</summary>
    public override double[] Start()
    {
        var shares = new double[cases.CategoryCount];
        double total = cases.Weights.Sum();
        foreach ((int category, double weight) in cases.Categories.Zip(cases.Weights))
        {
            shares[category] += weight / total;
        }
        double[] cuts =
        [
            .. Enumerable.Range(1, shares.Length - 1).Select(k => SpecialFunctions.Logit(shares.Take(k).Sum())),
        ];
        return [-cuts[0], .. new double[width - 1], .. cuts.Skip(1).Select(cut => cut - cuts[0])];
    }

    public override double MoveTo(ReadOnlySpan<double> x)
    {
        double value = 0;
        for (int i = 0; i < below.Length; i++)
        {
            double linear = Vectors.Dot(cases.Predictors.Row(i), x[..width]);
            int category = cases.Categories[i];
            below[i] = (ChanceUpTo(category - 1, linear, x), ChanceUpTo(category, linear, x));
            value -= cases.Weights[i] * Math.Log(Math.Max(0, below[i].Upper - below[i].Lower));
        }
        return value;
    }

    public override void Gradient(Span<double> gradient)
    {
        gradient.Clear();
        for (int i = 0; i < below.Length; i++)
        {
            (double ofLower, double ofUpper) = ScoresOf(i);
            double weight = cases.Weights[i];
            Vectors.AddScaled(gradient[..width], weight * (ofLower + ofUpper), cases.Predictors.Row(i));
            if (PositionOf(cases.Categories[i] - 1) is int lower)
            {
                gradient[lower] -= weight * ofLower;
            }
            if (PositionOf(cases.Categories[i]) is int upper)
            {
                gradient[upper] -= weight * ofUpper;
            }
        }
    }

    public override void Curvature(Matrix curvature, bool exact)
    {
        using Workspace.Mark scope = workspace.Scope();
        curvature.Clear();
        Span<double> ofLinear = workspace.Doubles(below.Length);
        for (int i = 0; i < below.Length; i++)
        {
            (double ofLower, double ofUpper) = ScoresOf(i);
            double inLower = cases.Weights[i] * ofLower * (ofLower - 1 + 2 * below[i].Lower);
            double inUpper = cases.Weights[i] * ofUpper * (ofUpper - 1 + 2 * below[i].Upper);
            double inBoth = cases.Weights[i] * ofLower * ofUpper;
            ofLinear[i] = inLower + 2 * inBoth + inUpper;
            AddCut(PositionOf(cases.Categories[i] - 1), inLower, inBoth, cases.Predictors.Row(i), curvature);
            AddCut(PositionOf(cases.Categories[i]), inUpper, inBoth, cases.Predictors.Row(i), curvature);
            if (PositionOf(cases.Categories[i] - 1) is int lower && PositionOf(cases.Categories[i]) is int upper)
            {
                curvature.SetSymmetric(lower, upper, curvature[lower, upper] + inBoth);
            }
        }
        Matrix ofSlopes = WeightedProducts(cases.Predictors, ofLinear, workspace);
        for (int a = 0; a < width; a++)
        {
            ofSlopes.Row(a).CopyTo(curvature.Row(a));
            for (int cut = width; cut < curvature.Rows; cut++)
            {
                curvature[a, cut] = curvature[cut, a];
            }
        }
    }

    /// <summary>Counting the cuts gives a category even where drawn ones are out of order.</summary>
    protected override int CategoryAt(double chance, ReadOnlySpan<double> predictors, ReadOnlySpan<double> parameters)
    {
        double linear = Vectors.Dot(predictors, parameters[..width]);
        int category = 0;
        for (int k = 0; k < cases.CategoryCount - 1; k++)
        {
            category += chance >= ChanceUpTo(k, linear, parameters) ? 1 : 0;
        }
        return category;
    }

    private void AddCut(int? position, double inOwn, double inBoth, ReadOnlySpan<double> predictors, Matrix curvature)
    {
        if (position is int cut)
        {
            curvature[cut, cut] += inOwn;
            Vectors.AddScaled(curvature.Row(cut)[..width], -(inOwn + inBoth), predictors);
        }
    }

    /// <summary>Of the cut above a category among the parameters; null if it is 0 or infinite.</summary>
    private int? PositionOf(int category) =>
        category > 0 && category < cases.CategoryCount - 1 ? width + category - 1 : null;

    private double ChanceUpTo(int category, double linear, ReadOnlySpan<double> parameters) =>
        category < 0 ? 0
        : category == cases.CategoryCount - 1 ? 1
        : SpecialFunctions.Logistic((PositionOf(category) is int cut ? parameters[cut] : 0) - linear);

    /// <summary>The derivatives of a case's log-likelihood in its two cuts.</summary>
    private (double OfLower, double OfUpper) ScoresOf(int row)
    {
        (double lower, double upper) = below[row];
        return (-lower * (1 - lower) / (upper - lower), upper * (1 - upper) / (upper - lower));
    }
}
