using Sim.Models.Data;
using Sim.Models.Scales;
using Sim.Numerics;

namespace Sim.Tests.Models.Scales;

public class ScaleTests
{
    [Fact]
    public void ScalesTakeRangesWeightsAndReversedItems()
    {
        List<Scale> scales = ScaleParser.Parse(
            Given.Text("A = mean(q01..q02,\n  2*reverse(q03, 1, 5))  # three\nB = sum(6 - q01, -q02, q03)")
        );
        var scoring = new Scoring(scales, ["q01", "q02", "q03"]);
        const double missing = double.NaN;
        double[,] items =
        {
            { 1, 2, 5 },
            { missing, 4, 2 },
            { missing, missing, missing },
        };
        double[,] strict =
        {
            { 1.25, 8 },
            { missing, missing },
            { missing, missing },
        };
        double[,] prorated =
        {
            { 1.25, 8 },
            { 4, -3 },
            { missing, missing },
        };
        Assert.Equal(strict, scoring.Score(Matrix.From(items), fewestAnswers: null, new Workspace()).ToArray());
        Assert.Equal(
            prorated,
            scoring.Score(Matrix.From(items), [.. Enumerable.Repeat(1, strict.GetLength(1))], new Workspace()).ToArray()
        );

        Matrix data = Given.Data(30, 3, 0, 1);
        Moments direct = Moments.Of(scoring.Score(data, fewestAnswers: null, new Workspace()), new Workspace());
        Moments fromItems = Moments.Of(scoring.WithoutOffsets(data, new Workspace()), new Workspace());
        Vectors.AddScaled(fromItems.Mean, 1, scoring.Offsets);
        Moments fromMoments = scoring.Transform(Moments.Of(data, new Workspace()), new Workspace());
        foreach (Moments other in (Moments[])[fromItems, fromMoments])
        {
            Expect.Near(direct.Mean.Dense(), other.Mean);
            Expect.Near(direct.Covariance.Dense(), other.Covariance);
        }
    }

    [Theory]
    [InlineData("A = maen(x1)", "Did you mean 'mean'?")]
    [InlineData("A = mean(x1..y4)", "not a range")]
    [InlineData("A = mean(x4..x1)", "count upwards")]
    [InlineData("A = mean(x1, x1)", "twice")]
    [InlineData("A = mean(x1)\nA = sum(x2)", "line 2")]
    [InlineData("A = mean(reverse(x1))", "lowest possible score")]
    public void ABadScaleIsRefused(string text, string phrase) =>
        Expect.Fault(() => ScaleParser.Parse(Given.Text(text, "scales.txt")), "scales.txt", phrase);
}
