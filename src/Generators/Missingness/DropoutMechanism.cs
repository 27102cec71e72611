using MathNet.Numerics;
using Sim.Generators.Populations;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>
/// Monotone dropout (Diggle and Kenward, 1994). At each wave after the first, a case that is still there leaves for good,
/// with log odds that a formula gives.
/// </summary>
internal sealed class DropoutMechanism : IFormulaMechanism
{
    private readonly int[][] waves;
    private readonly CaseFormula[] logOdds;
    private readonly Lazy<double[]> intercepts;

    /// <param name="waves">Each wave's items.</param>
    /// <param name="logOdds">Of leaving, at each wave after the first.</param>
    /// <param name="lost">The share that is gone at each wave after the first; null if the formula has its own intercept.</param>
    /// <param name="population">For the intercepts.</param>
    public DropoutMechanism(int[][] waves, CaseFormula[] logOdds, double[]? lost, IPopulation population)
    {
        this.waves = waves;
        this.logOdds = logOdds;
        intercepts = new(() => Solve(lost, population));
    }

    public IEnumerable<int> Items => waves.Skip(1).SelectMany(wave => wave);

    public IEnumerable<CaseFormula> Formulas => logOdds;

    public IEnumerable<int> Causes =>
        logOdds.SelectMany((formula, k) => formula.Variables.Concat(formula.ReadsPrevious ? waves[k] : []));

    /// <summary>Whoever can still leave has all the waves before.</summary>
    public IEnumerable<int> LostCauses =>
        logOdds.SelectMany((formula, k) => formula.Variables.Intersect(waves.Skip(k + 1).SelectMany(wave => wave)));

    public double? Calibrate()
    {
        _ = intercepts.Value;
        return null;
    }

    public void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace)
    {
        double[] solved = intercepts.Value;
        for (int row = 0; row < data.Rows; row++)
        {
            bool hasLeft = false;
            for (int wave = 1; wave < waves.Length; wave++)
            {
                hasLeft |= random.Uniform() < SpecialFunctions.Logistic(solved[wave - 1] + At(wave, complete, row));
                foreach (int item in hasLeft ? waves[wave] : [])
                {
                    data[row, item] = double.NaN;
                }
            }
        }
    }

    private double At(int wave, Draw complete, int row) =>
        logOdds[wave - 1].At(complete, row, new Subject(waves[wave], waves[wave - 1]));

    /// <summary>Wave by wave, with each case weighted by its chance of still being there.</summary>
    private double[] Solve(double[]? lost, IPopulation population)
    {
        Func<Draw, int, double> OfWave(int wave) => (draw, row) => At(wave, draw, row);
        double[][] values = Calibration.Sample(population, [.. Enumerable.Range(1, waves.Length - 1).Select(OfWave)]);
        var solved = new double[values.Length];
        double[] staying = [.. values[0].Select(_ => 1.0)];
        for (int k = 0; lost is not null && k < values.Length; k++)
        {
            double before = k == 0 ? 0 : lost[k - 1];
            double total = staying.Sum();
            double hazard = before < 1 ? (lost[k] - before) / (1 - before) : 1;
            solved[k] = Calibration.Intercept(
                [.. values[k].Zip(staying, (value, weight) => (value, weight / total))],
                hazard
            );
            for (int row = 0; row < staying.Length; row++)
            {
                staying[row] *= 1 - SpecialFunctions.Logistic(solved[k] + values[k][row]);
            }
        }

        return solved;
    }
}
