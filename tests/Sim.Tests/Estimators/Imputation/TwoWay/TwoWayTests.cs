using Sim.Estimators.Imputation.TwoWay;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Imputation.TwoWay;

public class TwoWayTests
{
    [Fact]
    public void RotatedLoadingsEqualRs()
    {
        var table = Csv.Parse(File.ReadAllText(Scratch.Fixture("reference/scales-mplt/loadings.csv")));
        Dense expected = Dense.Build.Dense(4, 40, (k, j) => table[j].Number($"C{k + 1}"));
        Matrix loadings = RotatedComponents.Of(ReferenceData.CompleteRows("scales-mplt"), 4, new Workspace());
        Expect.Near(expected, loadings, 1e-6);
    }

    [Theory]
    [InlineData(nameof(ErrorFormula.Residual))]
    [InlineData(nameof(ErrorFormula.LeaveOneOut))]
    [InlineData(nameof(ErrorFormula.Predictive))]
    public void TheTwoWayRoutineEqualsItsFormulas(string name)
    {
        var formula = Enum.Parse<ErrorFormula>(name);
        const double midpoint = 2;
        const double errorScale = 1.35;
        Matrix x = Given.Data(30, 9, 0.3, 2);
        Matrix loadings = Given.Noise(3, 9, 3);
        Matrix keys = Dense.Build.Dense(1, 9, 1).Ours();
        var workspace = new Workspace();
        Subsets subsets = Subsets.From(loadings, byLoadings: true, workspace);
        var table = new ScoreTable(x, [.. Enumerable.Range(0, 30)], keys, midpoint, workspace);
        var model = new TwoWayModel(table, subsets, new ErrorVariance(formula, errorScale), workspace);
        var seen =
            from i in Enumerable.Range(0, 30)
            from j in Enumerable.Range(0, 9)
            where !double.IsNaN(x[i, j])
            select (I: i, J: j);

        double WeightedMean(int k, IEnumerable<(int I, int J)> cells)
        {
            double sum = cells.Sum(cell => loadings[k, cell.J] * (x[cell.I, cell.J] - midpoint));
            return midpoint + sum / cells.Sum(cell => Math.Abs(loadings[k, cell.J]));
        }
        double TwoWay(int i, int j, bool withoutOwn = false)
        {
            double personMean = WeightedMean(
                subsets.OfItem[j],
                seen.Where(cell => cell.I == i && !(withoutOwn && cell.J == j))
            );
            double itemMean = seen.Where(cell => cell.J == j).Average(cell => x[cell.I, j]);
            return personMean + itemMean - WeightedMean(subsets.OfItem[j], seen);
        }

        for (int j = 0; j < 9; j++)
        {
            var subset = seen.Where(cell => subsets.OfItem[cell.J] == subsets.OfItem[j]).ToList();
            bool withoutOwn = formula == ErrorFormula.LeaveOneOut;
            double squares = subset.Sum(cell => Math.Pow(x[cell.I, cell.J] - TwoWay(cell.I, cell.J, withoutOwn), 2));
            double variance = squares / (subset.Count - 1);
            if (formula == ErrorFormula.Predictive)
            {
                int effects = subset.DistinctBy(cell => cell.I).Count() + subset.DistinctBy(cell => cell.J).Count() - 1;
                double answered = Math.Max(1, subset.Count(cell => cell.I == 3 * j));
                variance = squares / Math.Max(1, subset.Count - effects) * (1 + 1 / answered);
            }
            Assert.Equal(loadings.Dense().Column(j).AbsoluteMaximumIndex(), subsets.OfItem[j]);
            Expect.Near(TwoWay(3 * j, j), midpoint + model.Expected(3 * j, j), 1e-10);
            Expect.Near(Math.Sqrt(errorScale * variance), model.ErrorSd(3 * j, j), 1e-10);
        }
    }
}
