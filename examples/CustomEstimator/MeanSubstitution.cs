using Sim.Models;
using Sim.Simulation;

namespace CustomEstimator;

/// <summary>Least squares after replacing each missing y by the mean of the others, which shrinks the slope.</summary>
internal sealed class MeanSubstitution : IEstimator
{
    public IReadOnlyList<string> Terms => ["y~x"];

    public Estimation Estimate(DataSet data, Random random)
    {
        double[] x = Centred(data.Column("x"));
        double[] y = Centred(data.Column("y"));
        double squaresOfX = x.Sum(value => value * value);
        double slope = x.Zip(y, (a, b) => a * b).Sum() / squaresOfX;
        double residualSquares = x.Zip(y, (a, b) => Math.Pow(b - slope * a, 2)).Sum();
        double residualVariance = residualSquares / (data.Rows - 2);
        double standardError = Math.Sqrt(residualVariance / squaresOfX);
        return Estimation.Ok(new TermEstimate("y~x", slope, standardError));
    }

    private static double[] Centred(double[] values)
    {
        double mean = values.Where(double.IsFinite).Average();
        return [.. values.Select(value => double.IsNaN(value) ? 0 : value - mean)];
    }
}
