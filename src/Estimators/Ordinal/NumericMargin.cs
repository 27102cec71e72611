using Sim.Estimators.Fits;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Ordinal;

/// <summary>The mean and variance of a numeric variable.</summary>
internal sealed class NumericMargin : Margin
{
    private const double Rounding = 1e-13;

    private readonly int variable;
    private readonly double mean;

    public NumericMargin(ReadOnlySpan<double> values, int variable, int variables, Workspace workspace)
    {
        this.variable = variable;
        double[] all = values.ToArray();
        double[] observed = Array.FindAll(all, value => !double.IsNaN(value));
        mean = observed.Sum() / observed.Length;
        Sd = Math.Sqrt(observed.Sum(value => (value - mean) * (value - mean)) / observed.Length);
        Scores = Array.ConvertAll(all, value => (value - mean) / Sd);
        Rows = [variable, Moments.PositionOf(variable, variable, variables)];
        Influence = workspace.Matrix(Rows.Length, values.Length);
        FillInfluence();
        if (!(Sd > Rounding * Math.Abs(mean)) || observed.Distinct().Take(3).Count() < 3)
        {
            Outcome = new(
                Problems.Singular,
                "a numeric variable needs three different values; declare one with two ordered"
            );
        }
    }

    /// <summary>Standard scores, with NaN for a missing value.</summary>
    public double[] Scores { get; }

    public override void Write(Moments moments)
    {
        moments.Mean[0, variable] = mean;
        moments.Covariance[variable, variable] = Sd * Sd;
    }

    /// <summary>As in lavaan, the information is the outer product of the normal likelihood's scores.</summary>
    private void FillInfluence()
    {
        double[] observed = Array.FindAll(Scores, z => !double.IsNaN(z));
        double ofMean = observed.Length;
        double ofBoth = observed.Sum(z => z * (z * z - 1));
        double ofVariance = observed.Sum(z => (z * z - 1) * (z * z - 1));
        double determinant = ofMean * ofVariance - ofBoth * ofBoth;
        foreach ((int i, double z) in Scores.Index().Where(each => !double.IsNaN(each.Item)))
        {
            Influence[0, i] = Sd * (ofVariance * z - ofBoth * (z * z - 1)) / determinant;
            Influence[1, i] = 2 * Sd * Sd * (ofMean * (z * z - 1) - ofBoth * z) / determinant;
        }
    }
}
