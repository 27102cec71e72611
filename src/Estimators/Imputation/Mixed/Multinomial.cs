using Sim.Numerics;

namespace Sim.Estimators.Imputation.Mixed;

/// <summary>Logits against the first category, with a block of slopes for each other one. With two it is logistic regression.</summary>
internal sealed class Multinomial(WeightedCases cases, Workspace workspace) : CategoricalModel
{
    private readonly int width = cases.Predictors.Columns;
    private readonly Matrix chances = workspace.Matrix(cases.Predictors.Rows, cases.CategoryCount);

    public override double[] Start() => new double[(cases.CategoryCount - 1) * width];

    public override double MoveTo(ReadOnlySpan<double> x)
    {
        double value = 0;
        for (int i = 0; i < chances.Rows; i++)
        {
            FillChances(cases.Predictors.Row(i), x, chances.Row(i));
            value -= cases.Weights[i] * Math.Log(chances[i, cases.Categories[i]]);
        }
        return value;
    }

    public override void Gradient(Span<double> gradient)
    {
        gradient.Clear();
        for (int i = 0; i < chances.Rows; i++)
        {
            for (int k = 1; k < cases.CategoryCount; k++)
            {
                double residual = chances[i, k] - (cases.Categories[i] == k ? 1 : 0);
                Vectors.AddScaled(
                    gradient.Slice((k - 1) * width, width),
                    cases.Weights[i] * residual,
                    cases.Predictors.Row(i)
                );
            }
        }
    }

    public override void Curvature(Matrix curvature, bool exact)
    {
        for (int k = 1; k < cases.CategoryCount; k++)
        {
            for (int l = k; l < cases.CategoryCount; l++)
            {
                using Workspace.Mark scope = workspace.Scope();
                Span<double> weights = workspace.Doubles(chances.Rows);
                for (int i = 0; i < weights.Length; i++)
                {
                    weights[i] = cases.Weights[i] * chances[i, k] * ((k == l ? 1 : 0) - chances[i, l]);
                }
                Matrix block = WeightedProducts(cases.Predictors, weights, workspace);
                for (int a = 0; a < width; a++)
                {
                    block.Row(a).CopyTo(curvature.Row((k - 1) * width + a)[((l - 1) * width)..]);
                }
            }
        }
        curvature.MirrorUpper();
    }

    protected override int CategoryAt(double chance, ReadOnlySpan<double> predictors, ReadOnlySpan<double> parameters)
    {
        Span<double> own = stackalloc double[cases.CategoryCount];
        FillChances(predictors, parameters, own);
        int category = 0;
        for (; category < own.Length - 1 && chance >= own[category]; category++)
        {
            chance -= own[category];
        }
        return category;
    }

    private void FillChances(ReadOnlySpan<double> predictors, ReadOnlySpan<double> parameters, Span<double> own)
    {
        own[0] = 0;
        double largest = 0;
        for (int k = 1; k < own.Length; k++)
        {
            own[k] = Vectors.Dot(predictors, parameters.Slice((k - 1) * width, width));
            largest = Math.Max(largest, own[k]);
        }
        double sum = 0;
        foreach (ref double entry in own)
        {
            entry = Math.Exp(entry - largest);
            sum += entry;
        }
        foreach (ref double entry in own)
        {
            entry /= sum;
        }
    }
}
