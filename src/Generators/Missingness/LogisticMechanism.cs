using MathNet.Numerics;
using Sim.Generators.Populations;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>
/// The log odds of deletion are linear in standard scores: of other variables (MAR), of the item itself (MNAR), or
/// both. The intercept is solved so that the rate in the population is the one asked for.
/// </summary>
internal sealed class LogisticMechanism : IMechanism
{
    /// <summary>
    /// Where the scores are not normal, the rate is calibrated on a fixed sample, to within about 0.001.
    /// </summary>
    private const int CalibrationCases = 100_000;

    /// <summary>Normal scores are integrated on a grid of this step, to 8 standard deviations either way.</summary>
    private const double GridStep = 0.005;

    private const int GridStepsEachWay = 1600;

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
        intercepts = new(() => SolveIntercepts(rate, population));
    }

    public void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace)
    {
        double[] solved = intercepts.Value;
        for (int row = 0; row < data.Rows; row++)
        {
            for (int draw = 0; draw < predictors.Length; draw++)
            {
                double logOdds = solved[draw] + Predict(draw, complete.Standard.Row(row));
                if (random.Uniform() < SpecialFunctions.Logistic(logOdds))
                {
                    targets.Delete(draw, data, row);
                }
            }
        }
    }

    private static (double Value, double Weight)[] NormalPoints(
        (int Variable, double Slope)[] terms,
        Matrix correlations
    )
    {
        double variance = terms.Sum(a => terms.Sum(b => a.Slope * b.Slope * correlations[a.Variable, b.Variable]));
        double sd = Math.Sqrt(Math.Max(0, variance));
        var points = new (double Value, double Weight)[2 * GridStepsEachWay + 1];
        for (int k = -GridStepsEachWay; k <= GridStepsEachWay; k++)
        {
            double zSquared = k * GridStep * k * GridStep;
            double density = Math.Exp(-(zSquared + Gaussian.LogTwoPi) / 2);
            points[k + GridStepsEachWay] = (sd * k * GridStep, GridStep * density);
        }
        return points;
    }

    private double[] SolveIntercepts(double rate, IPopulation population)
    {
        if (rate is 0 or 1)
        {
            double certain = rate == 0 ? double.NegativeInfinity : double.PositiveInfinity;
            return [.. Enumerable.Repeat(certain, predictors.Length)];
        }
        return [.. Distributions(population).Select(points => Calibration.Intercept(points, rate))];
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
            return predictors.Select(terms => NormalPoints(terms, correlations));
        }
        Matrix scores = population.Draw(CalibrationCases, RandomStream.FromSeed(0), new Workspace()).Standard;
        return Enumerable.Range(0, predictors.Length).Select(draw => SampledPoints(draw, scores));
    }

    private (double Value, double Weight)[] SampledPoints(int draw, Matrix scores)
    {
        var points = new (double Value, double Weight)[CalibrationCases];
        for (int row = 0; row < points.Length; row++)
        {
            points[row] = (Predict(draw, scores.Row(row)), 1.0 / CalibrationCases);
        }
        return points;
    }
}
