using MathNet.Numerics.Statistics;
using Sim.Estimators.Scaling;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Scaling;

public class ScalingTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(0.37)]
    public void CovariancesFromCountsAndFromSortingEqualTheDefinition(double unit)
    {
        Dense data = ReferenceData.CompleteRows("scales-mplt-correlated").Dense().SubMatrix(0, 150, 0, 11) * unit + 1;
        double[] keys = [1, 1, -1, 1, 1, 1, 1, -1, 1, 1, 1];
        ItemCovariances ours = ItemCovariances.Of(data.Ours(), keys, wantsLargest: true, new Workspace());
        double[][] columns = [.. data.EnumerateColumns().Select((column, j) => (column * keys[j]).ToArray())];
        double scale = ours.Observed[0, 0] / columns[0].Variance();
        Dense observed = Dense.Build.Dense(11, 11, (j, k) => columns[j].Covariance(columns[k]));
        Dense largest = Dense.Build.Dense(11, 11, (j, k) => columns[j].Order().Covariance(columns[k].Order()));
        Expect.Near(scale * observed, ours.Observed);
        Expect.Near(scale * largest, ours.Largest);
    }

    [Fact]
    public void TheIntervalOfAlphaCoversItsTrueValue()
    {
        using var scratch = new Scratch();
        string[] options = ["--where", "design=normal", "--methods", "original", "--reps", "500"];
        Scratch.Sim(["run", "vanginkel2007", .. options, "--out", scratch["run"]]).Succeeded();
        var summary = Scratch.Sim("export", scratch["run"], "--summary").Csv;
        Expect.Near(30.0 / 37, summary.With("term=alpha[S1]", "measure=true_value").Single().Number("value"), 1e-12);
        Expect.Near(0.95, summary.With("term=alpha", "measure=coverage").Single().Number("value"), 0.015);
    }
}
