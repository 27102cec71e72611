namespace Sim.Tests.Estimators.Statistics;

public class ProrationTests
{
    [Fact]
    public void AskingForEveryItemIsScaleLevelFiml() =>
        Assert.Equal(Slope("sl-fiml"), Slope("acml", "--set", "min_answered=8"), 10);

    [Fact]
    public void AScaleWithTooFewAnswersLeavesItsCaseOutOfTheSlope()
    {
        double?[] Items(Dictionary<string, string> row, char scale) =>
            [
                .. Enumerable
                    .Range(1, 8)
                    .Select(j => double.TryParse(row[$"{scale}{j}"], out double value) ? value : (double?)null),
            ];
        var kept = Csv.Parse(File.ReadAllText(Case("data.csv")))
            .Where(row => Items(row, 'y').Count(value => value is not null) >= 7)
            .ToList();
        double[] Means(char scale) => [.. kept.Select(row => Items(row, scale).Average().Value)];

        Expect.Near(
            MathNet.Numerics.Fit.Line(Means('x'), Means('y')).B,
            Slope("acml", "--set", "min_answered.Y=7"),
            1e-6
        );
    }

    [Theory]
    [InlineData("acml", "min_answered=9", "min_answered")]
    [InlineData("acml", "min_answered.Z=2", "'Z'")]
    [InlineData("tsml", "ridge=some", "auto, or a number")]
    public void ASettingThatCannotHoldIsRefused(string method, string setting, string phrase) =>
        Fit(method, "--set", setting).Refused(phrase);

    [Fact]
    public void ALeastNumberOfAnswersNeedsAScale()
    {
        using var scratch = new Scratch();
        string data = Scratch.Fixture("lavaan/incomplete.csv");
        string model = scratch.Write("model.lav", "y1 ~ x1");
        Scratch
            .Sim("fit", data, "--model", model, "--method", "acml", "--set", "min_answered=2")
            .Refused("min_answered", "no scale");
    }

    private static string Case(string file) => Scratch.Fixture($"reference/chen-continuous/{file}");

    private static Outputs Fit(params string[] method) =>
        Scratch.Sim([
            "fit",
            Case("data.csv"),
            "--scales",
            Case("scales.txt"),
            "--model",
            Case("model.lav"),
            "--format",
            "csv",
            "--method",
            .. method,
        ]);

    private static double Slope(params string[] method) =>
        Fit(method).Succeeded().Csv.With("term=Y~X").Single().Number("estimate");
}
