using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;
using Sim.Generators.Missingness;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Sim.Simulation.Drafting;

/// <summary>How being among some cases depends on a few variables.</summary>
/// <param name="Weights">On their standard scores. They give a score of variance 1.</param>
/// <param name="Slope">The log odds for one unit of the score.</param>
/// <param name="IsWeakened">Whether no slope makes those cases as different as they are in the data.</param>
internal sealed record Dependence(IReadOnlyList<(int Variable, double Weight)> Weights, double Slope, bool IsWeakened)
{
    private const int MostVariables = 3;
    private const int FewestCases = 10;
    private const double LargestSlope = 8;
    private const double Collinear = 1e-8;

    /// <summary>Each row's chance in the mechanism.</summary>
    public required double[] Chances { get; init; }

    /// <summary>
    /// Forward selection in a linear regression finds the score. Its slope gives the cases the mean score that they have
    /// in the data, which is also what logistic regression does.
    /// </summary>
    /// <param name="scores">Standard scores, with the completed copies of the data one below the other.</param>
    /// <param name="isCase">For each case of the data.</param>
    /// <param name="candidates">The variables that may be chosen.</param>
    /// <param name="rate">The mean chance in the mechanism.</param>
    public static Dependence Of(Dense scores, bool[] isCase, IReadOnlyList<int> candidates, double rate)
    {
        int count = isCase.Count(each => each);
        Vector<double> indicator = CreateVector.Dense(scores.RowCount, row => isCase[row % isCase.Length] ? 1.0 : 0);
        double share = (double)count / isCase.Length;
        List<int> chosen =
            Math.Min(count, isCase.Length - count) < FewestCases
                ? []
                : Select(scores, indicator - share, candidates, isCase.Length);
        if (chosen.Count == 0)
        {
            return new Dependence([], Slope: 0, IsWeakened: false) { Chances = [.. indicator.Select(_ => rate)] };
        }

        Dense design = Dense.Build.DenseOfColumnVectors(chosen.Select(variable => scores.Column(variable)));
        Vector<double> weights = design.QR().Solve(indicator - share);
        weights /= (design * weights).L2Norm() / Math.Sqrt(scores.RowCount);
        Vector<double> score = design * weights;
        double wanted = score * indicator / indicator.Sum();
        double[] ChancesAt(double slope)
        {
            double intercept = Calibration.Intercept((slope * score).ToArray(), rate);
            return [.. score.Select(value => SpecialFunctions.Logistic(intercept + slope * value))];
        }

        double Gap(double slope) =>
            score.Zip(ChancesAt(slope), (value, chance) => value * chance).Average() / rate - wanted;

        // A rule that parts the cases sharply comes within a tenth at the largest slope.
        double shortfall = -Gap(LargestSlope);
        double found = shortfall >= 0 ? LargestSlope : Brent.FindRoot(Gap, 0, LargestSlope, 1e-4);
        return new Dependence([.. chosen.Zip(weights)], found, IsWeakened: shortfall > wanted / 10)
        {
            Chances = ChancesAt(found),
        };
    }

    /// <summary>
    /// A variable enters if its squared t exceeds log(cases x candidates): BIC, with an allowance for the choosing.
    /// </summary>
    private static List<int> Select(Dense scores, Vector<double> outcome, IReadOnlyList<int> candidates, int cases)
    {
        Dictionary<int, Vector<double>> left = candidates.ToDictionary(
            variable => variable,
            variable => scores.Column(variable)
        );
        List<int> chosen = [];
        while (chosen.Count < MostVariables && left.Count > 0)
        {
            double Explained(Vector<double> own) =>
                own * own > Collinear * own.Count ? Math.Pow(own * outcome, 2) / (own * own) / (outcome * outcome) : 0;
            (int best, Vector<double> column) = left.MaxBy(each => Explained(each.Value));
            if (!(cases * Explained(column) > Math.Log((double)cases * candidates.Count)))
            {
                break;
            }

            Vector<double> Residual(Vector<double> own) => own - own * column / (column * column) * column;
            chosen.Add(best);
            outcome = Residual(outcome);
            left = left.Where(each => each.Key != best).ToDictionary(each => each.Key, each => Residual(each.Value));
        }

        return chosen;
    }
}
