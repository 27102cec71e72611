using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Sim.Numerics;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Sim.Simulation.Planning;

/// <summary>
/// A weighted polynomial through the points near the answer. The interval holds the positions at which it does not differ
/// significantly from the target (Fieller, 1954).
/// </summary>
internal sealed class LocalCurve
{
    private const int Steps = 2000;
    private const double MisfitLevel = 0.001;

    private readonly Vector<double> coefficients;
    private readonly Dense covariance;

    private LocalCurve(LinkedPoint[] points, int degree, double from, double to, double target)
    {
        From = from;
        To = to;
        Dense design = Dense.Build.DenseOfRowVectors(
            points.Select(point => Powers(point.X, degree) * Math.Sqrt(point.Weight))
        );
        covariance = design.TransposeThisAndMultiply(design).Inverse();
        Vector<double> values = CreateVector.Dense([.. points.Select(point => point.Y * Math.Sqrt(point.Weight))]);
        coefficients = covariance * design.TransposeThisAndMultiply(values);
        int df = points.Length - degree - 1;
        double misfit = points.Sum(point => point.Weight * Math.Pow(point.Y - At(point.X), 2));
        FitsBadly = df > 0 && ChiSquared.CDF(df, misfit) > 1 - MisfitLevel;

        double[] xs = [.. Enumerable.Range(0, Steps + 1).Select(k => double.Lerp(from, to, (double)k / Steps))];
        double[] gaps = Array.ConvertAll(xs, x => (At(x) - target) / SeAt(x));
        int[] crossings = [.. Enumerable.Range(0, Steps).Where(k => gaps[k] * gaps[k + 1] <= 0)];
        if (crossings.Length > 0)
        {
            int root = crossings.MinBy(k => Math.Abs(2 * k - Steps));
            static bool Differs(double gap) => Math.Abs(gap) > Gaussian.Critical;
            double Limit(int k) => k < 0 ? double.NaN : xs[k];
            Root = double.Lerp(xs[root], xs[root + 1], gaps[root] / (gaps[root] - gaps[root + 1]));
            Lower = Limit(Array.FindLastIndex(gaps, root, Differs));
            Upper = Limit(Array.FindIndex(gaps, root + 1, Differs));
        }
    }

    public double From { get; }

    public double To { get; }

    /// <summary>This and the limits are NaN where they lie outside the window.</summary>
    public double Root { get; } = double.NaN;

    public double Lower { get; } = double.NaN;

    public double Upper { get; } = double.NaN;

    /// <summary>Whether the points lie further from it than their errors allow.</summary>
    public bool FitsBadly { get; }

    /// <summary>
    /// A parabola, whose bend keeps the root unbiased; a line where the points do not bound that. Null without two
    /// points.
    /// </summary>
    public static LocalCurve? Of(IEnumerable<LinkedPoint> all, double from, double to, double target)
    {
        LinkedPoint[] points = [.. all.Where(point => point.X >= from && point.X <= to)];
        LocalCurve? parabola = points.Length > 2 ? new(points, degree: 2, from, to, target) : null;
        if (points.Length < 2 || parabola is { Lower: not double.NaN, Upper: not double.NaN })
        {
            return parabola;
        }

        return new LocalCurve(points, degree: 1, from, to, target);
    }

    public double At(double x) => coefficients * Powers(x, coefficients.Count - 1);

    private double SeAt(double x)
    {
        Vector<double> powers = Powers(x, coefficients.Count - 1);
        return Math.Sqrt(powers * (covariance * powers));
    }

    private Vector<double> Powers(double x, int degree) =>
        CreateVector.Dense(degree + 1, power => Math.Pow((2 * x - From - To) / (To - From), power));
}
