using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using Sim.Generators.Populations;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>Finds the intercept that gives a rate in the population.</summary>
internal static class Calibration
{
    /// <summary>A fixed sample of this size gives a rate to about 0.001.</summary>
    private const int Batches = 20;
    private const int CasesInBatch = 10_000;

    /// <summary>Beyond these log odds a chance is 0 or 1 to the last digit.</summary>
    private const double CertainLogOdds = 40;
    private const double Tolerance = 1e-9;
    private const int MostIterations = 500;

    /// <summary>
    /// Each function's values over the population: over its own rows if it has some, else over a fixed sample.
    /// </summary>
    public static double[][] Sample(IPopulation population, IReadOnlyList<Func<Draw, int, double>> functions)
    {
        var workspace = new Workspace();
        RandomStream random = RandomStream.FromSeed(0);
        List<double>[] values = [.. functions.Select(_ => new List<double>())];
        for (int batch = 0; batch < (population is ResampledPopulation ? 1 : Batches); batch++)
        {
            using Workspace.Mark scope = workspace.Scope();
            Draw draw = population is ResampledPopulation data
                ? Draw.Standardized(data.Rows, data.Moments, workspace)
                : population.Draw(CasesInBatch, random, workspace);
            foreach ((Func<Draw, int, double> function, List<double> own) in functions.Zip(values))
            {
                own.AddRange(Enumerable.Range(0, draw.Values.Rows).Select(row => function(draw, row)));
            }
        }

        return [.. values.Select(own => own.ToArray())];
    }

    public static double Intercept(double[] logOdds, double rate) =>
        Intercept(Array.ConvertAll(logOdds, value => (value, 1.0 / logOdds.Length)), rate);

    /// <param name="points">The log odds without an intercept, with weights that add up to 1.</param>
    /// <param name="rate">The mean chance that is wanted.</param>
    public static double Intercept((double Value, double Weight)[] points, double rate)
    {
        if (rate is 0 or 1)
        {
            return rate == 0 ? double.NegativeInfinity : double.PositiveInfinity;
        }

        double Gap(double intercept) =>
            points.Sum(point => point.Weight * SpecialFunctions.Logistic(intercept + point.Value)) - rate;

        double reach = CertainLogOdds + points.Max(point => Math.Abs(point.Value));
        return Brent.TryFindRoot(Gap, -reach, reach, Tolerance, MostIterations, out double root)
            ? root
            : Bisection.FindRoot(Gap, -reach, reach, Tolerance, MostIterations);
    }
}
