using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using Sim.Generators.Populations;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>
/// The log odds of deletion are linear in standard scores: of other variables (MAR), of the item itself (MNAR), or both.
/// The intercept is solved so that the rate in the population is the one asked for.
/// </summary>
internal sealed class LogisticMechanism : IMechanism
{
    /// <summary>Where the scores are not normal, the rate is calibrated on a fixed sample, to within about 0.001.</summary>
    private const int CalibrationCases = 100_000;

    private readonly Targets targets;
    private readonly (int Variable, double Slope)[][] predictors;
    private readonly Lazy<double[]> intercepts;

    public LogisticMechanism(
        Targets targets,
        (int Variable, double Slope)[] given,
        double ownSlope,
        double rate,
        IPopulation population
    )
    {
        this.targets = targets;
        predictors = [.. targets.Items.Take(targets.Draws).Select(item => given.Append((item, ownSlope)).ToArray())];
        intercepts = new(() =>
            rate is 0 or 1
                ? [.. predictors.Select(_ => (rate - 0.5) * double.PositiveInfinity)]
                : [.. Distributions(population).Select(points => Intercept(points, rate))]
        );
    }

    public void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace)
    {
        double[] solved = intercepts.Value;
        for (int row = 0; row < data.Rows; row++)
        {
            for (int draw = 0; draw < predictors.Length; draw++)
            {
                if (
                    random.Uniform()
                    < SpecialFunctions.Logistic(solved[draw] + Predict(draw, complete.Standard.Row(row)))
                )
                {
                    targets.Delete(draw, data, row);
                }
            }
        }
    }

    private static double Intercept((double Value, double Weight)[] points, double rate)
    {
        double reach = 40 + points.Max(point => Math.Abs(point.Value));
        return Brent.FindRoot(
            intercept => points.Sum(point => point.Weight * SpecialFunctions.Logistic(intercept + point.Value)) - rate,
            -reach,
            reach,
            1e-9,
            500
        );
    }

    private double Predict(int draw, ReadOnlySpan<double> scores)
    {
        double sum = 0;
        foreach ((int variable, double slope) in predictors[draw])
        {
            sum += slope * scores[variable];
        }
        return sum;
    }

    /// <summary>The distribution of each draw's predictor, as weighted points.</summary>
    private IEnumerable<(double Value, double Weight)[]> Distributions(IPopulation population)
    {
        if (population.NormalCorrelations is Matrix correlations)
        {
            const double step = 0.005;
            return predictors
                .Select(terms =>
                    Math.Sqrt(
                        Math.Max(
                            0,
                            terms.Sum(a => terms.Sum(b => a.Slope * b.Slope * correlations[a.Variable, b.Variable]))
                        )
                    )
                )
                .Select(sd =>
                    Enumerable
                        .Range(-1600, 3201)
                        .Select(k => (sd * k * step, step * Math.Exp(-(k * step * k * step + Gaussian.LogTwoPi) / 2)))
                        .ToArray()
                );
        }
        Matrix scores = population.Draw(CalibrationCases, RandomStream.FromSeed(0), new Workspace()).Standard;
        return predictors.Select(
            (_, draw) =>
                Enumerable
                    .Range(0, CalibrationCases)
                    .Select(row => (Predict(draw, scores.Row(row)), 1.0 / CalibrationCases))
                    .ToArray()
        );
    }
}
