using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using Sim.Generators.Populations;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>
/// A formula gives each case's chance of deletion, or its log odds. For a rate, the chance is multiplied by a constant, and
/// the log odds get an intercept.
/// </summary>
internal sealed class FormulaMechanism : IFormulaMechanism
{
    /// <summary>A rate may exceed the share at risk by what the calibrating sample cannot tell.</summary>
    private const double SamplingError = 0.004;
    private const double LargestFactor = 1e6;

    private readonly Targets targets;
    private readonly CaseFormula formula;
    private readonly bool isLogOdds;
    private readonly Subject[] subjects;
    private readonly Lazy<(double Constant, double? ImpliedRate)[]> solutions;

    public FormulaMechanism(Targets targets, CaseFormula formula, bool isLogOdds, double? rate, IPopulation population)
    {
        this.targets = targets;
        this.formula = formula;
        this.isLogOdds = isLogOdds;
        subjects =
            targets.Together || !formula.ReadsOwn
                ? [new Subject(targets.Items, [])]
                : [.. targets.Items.Select(item => new Subject([item], []))];
        solutions = new(() => [.. subjects.Select(subject => Solve(subject, rate, population))]);
    }

    public IEnumerable<int> Items => targets.Items;

    public IEnumerable<CaseFormula> Formulas => [formula];

    public IEnumerable<int> LostCauses => formula.Variables.Intersect(Items);

    public double? Calibrate() => solutions.Value[0].ImpliedRate;

    public void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace)
    {
        double[] solved = Array.ConvertAll(solutions.Value, each => each.Constant);
        for (int row = 0; row < data.Rows; row++)
        {
            double chance = 0;
            for (int draw = 0; draw < targets.Draws; draw++)
            {
                if (draw < subjects.Length)
                {
                    double value = formula.At(complete, row, subjects[draw]);
                    chance = isLogOdds ? SpecialFunctions.Logistic(solved[draw] + value) : solved[draw] * value;
                }

                if (random.Uniform() < chance)
                {
                    targets.Delete(draw, data, row);
                }
            }
        }
    }

    private (double Constant, double? ImpliedRate) Solve(Subject subject, double? rate, IPopulation population)
    {
        double[] values = Calibration.Sample(population, [(draw, row) => formula.At(draw, row, subject)])[0];
        if (rate is not double wanted)
        {
            double implied = values.Average(value =>
                isLogOdds ? SpecialFunctions.Logistic(value) : Math.Clamp(value, 0, 1)
            );
            return (isLogOdds ? 0 : 1, implied);
        }

        return (isLogOdds ? Calibration.Intercept(values, wanted) : FactorFor(values, wanted), null);
    }

    private double FactorFor(double[] chances, double rate)
    {
        double RateAt(double factor) => chances.Average(chance => Math.Clamp(factor * chance, 0, 1));
        double most = RateAt(LargestFactor);
        if (rate > most + SamplingError)
        {
            throw formula.Source.Start.Fault(
                $"only {Numbers.Fixed(most, 3)} of the cases are at risk, which cannot give a rate of {Numbers.Exact(rate)}. Lower the rate."
            );
        }

        return rate >= most || rate == 0
            ? rate * LargestFactor
            : Bisection.FindRoot(factor => RateAt(factor) - rate, 0, LargestFactor, 1e-9, 200);
    }
}
