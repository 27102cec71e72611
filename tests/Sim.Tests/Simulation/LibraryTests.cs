using System.Globalization;
using Sim.Models;
using Sim.Simulation;

namespace Sim.Tests.Simulation;

/// <summary>What a C# program can do with the public types alone.</summary>
public class LibraryTests
{
    private const string Model = "F =~ x1 + x2 + x3 + x4";

    private static readonly string DataFile = Scratch.Fixture("lavaan/incomplete.csv");

    [Theory]
    [InlineData("fiml")]
    [InlineData("tsml")]
    [InlineData("listwise")]
    public void ABuiltInEstimatorGivesWhatTheCommandLineGives(string method)
    {
        using var scratch = new Scratch();
        string model = scratch.Write("model.lav", Model);
        var expected = Scratch.Sim("fit", DataFile, "--model", model, "--method", method, "--format", "csv").Csv;
        var estimator = new BuiltInEstimator(method, Model);

        Estimation estimation = estimator.Estimate(Read(), new Random(1));

        Assert.Equal("ok", estimation.Status);
        Assert.NotEmpty(expected);
        Assert.True(estimation["F=~x2"] is { Value: > 0, StandardError: > 0 });
        Assert.Equal(expected.Select(row => row["term"]), estimator.Terms);
        Assert.Equal(expected.Select(row => row.Number("estimate")), estimation.Estimates.Select(each => each.Value));
        Assert.Equal(expected.Select(row => row.Number("se")), estimation.Estimates.Select(each => each.StandardError));
    }

    [Fact]
    public void ImputationTakesOptionsAndItsSeedAndGivesDegreesOfFreedom()
    {
        var estimator = new BuiltInEstimator("{ kind: mi-norm, imputations: 7 }", "x3 ~ X", "X = mean(x1, x2)", "x4");
        Estimation Fit(int seed) => estimator.Estimate(Read(), new Random(seed));

        Assert.Equal(7, Fit(1)["imputations"].Value);
        Assert.Equal(Fit(1)["x3~X"], Fit(1)["x3 ~ X"]);
        Assert.True(double.IsFinite(Fit(2)["x3~X"].Value));
        Assert.NotEqual(Fit(1)["x3~X"].Value, Fit(2)["x3~X"].Value);
        Assert.True(Fit(1)["x3~X"].DegreesOfFreedom >= 6);
    }

    [Fact]
    public void ARegressionOnColumnsEqualsAHandCalculation()
    {
        DataSet data = DataSet.FromColumns(("y", [2, 1, 4, 9, 5]), ("x", [1, 2, 3, double.NaN, 4]));

        Estimation fit = new BuiltInEstimator("listwise", "y ~ x").Estimate(data, new Random(1));

        Expect.Near(6.0 / 5, fit["y~x"].Value, 1e-12);
        Expect.Near(Math.Sqrt(2.8 / 4 / 5), fit["y~x"].StandardError, 1e-12);
        Assert.Contains("Did you mean 'y~x'", Assert.Throws<KeyNotFoundException>(() => fit["y~z"]).Message);
    }

    [Fact]
    public void AFailedFitIsAStatusWithAReason()
    {
        DataSet data = DataSet.FromRows(
            ["x", "y"],
            new double[,]
            {
                { 1, 2 },
                { 2, 4 },
                { 3, 6 },
            }
        );

        Estimation fit = new BuiltInEstimator("ml", "y ~ x").Estimate(data, new Random(1));

        Assert.Equal(("improper", "the sample covariance matrix is singular"), (fit.Status, fit.Reason));
        Assert.True(double.IsNaN(fit["y~x"].Value));
    }

    [Fact]
    public void ARegisteredBuiltInEstimatorEqualsTheMethodOfTheStudyOnAllThreads()
    {
        using var scratch = new Scratch();
        string study = scratch.Write("study.yaml", Scratch.SmallStudy.Replace("[acml,", "[mine,"));
        var mine = new BuiltInEstimator("tsml", "Y ~ X", "X = mean(x1..x3)\r\nY = mean(y1..y3)");

        var rows = new StudyRunner { Workers = 3 }
            .Register("mine", mine)
            .Run(study, scratch["run"]);

        (string, string, double)[] Of(string method) =>
            [.. rows.Where(row => row.Method == method).Select(row => (row.Term, row.Measure, row.Value))];
        Assert.Contains(Of("mine"), row => row is ("Y~X", "bias", not double.NaN));
        Assert.Equal(Of("tsml"), Of("mine"));
    }

    [Fact]
    public void BadInputIsRefusedWithItsPlace()
    {
        Expect.Fault(() => _ = new BuiltInEstimator("fmil", Model), "method, line 1", "Did you mean 'fiml'");
        Expect.Fault(() => _ = new BuiltInEstimator("{ kind: fiml, sweeps: 2 }", Model), "has no key 'sweeps'");
        Expect.Fault(() => _ = new BuiltInEstimator("fiml"), "needs a model");
        Expect.Fault(() => _ = new BuiltInEstimator("fiml", Model, auxiliary: "x5"), "no use of auxiliary");
        Expect.Fault(() => new BuiltInEstimator("fiml", "x1 ~ q").Estimate(Read(), new Random(1)), "no variable 'q'");
        Assert.Throws<ArgumentException>(() => DataSet.FromColumns(("x", [1, 2]), ("y", [1])));
        Assert.Throws<ArgumentException>(() => DataSet.FromColumns(("x", [1]), ("x", [1])));
        Assert.Throws<ArgumentException>(() => DataSet.FromColumns(("x", [double.PositiveInfinity])));
        Assert.Throws<ArgumentException>(() => DataSet.FromRows(["x"], new double[2, 2]));
        Assert.Throws<ArgumentException>(() => DataSet.FromColumns());
    }

    private static DataSet Read()
    {
        static double Number(string text) =>
            double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
        var rows = Csv.Parse(File.ReadAllText(DataFile));
        return DataSet.FromColumns([.. rows[0].Keys.Select(name => (name, rows.ConvertAll(row => Number(row[name]))))]);
    }
}
