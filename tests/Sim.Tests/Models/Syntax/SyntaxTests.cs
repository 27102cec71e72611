using Sim.Models.Data;
using Sim.Models.Scales;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Tests.Models.Syntax;

public class SyntaxTests
{
    [Theory]
    [InlineData("F <~ x1 + x2", "formative factors")]
    [InlineData("y ~ x\nu | t1", "line 2: thresholds")]
    [InlineData("y ~ a*x\na > 0", "inequality constraints")]
    [InlineData("y ~*~ y", "scaling factors")]
    [InlineData("y ~ c(a, b)*x", "several groups")]
    [InlineData("y ~ x\nlevel: 2\ny ~ w", "line 2: 'level:' blocks")]
    [InlineData("efa(\"a\")*F =~ x1 + x2", "efa()")]
    [InlineData("y ~ equal(\"z~x\")*x", "equal()")]
    [InlineData("y ~ lower(0)*x", "lower()")]
    [InlineData("y ~ x +", "expected a variable name")]
    [InlineData("y ~ x\nw", "line 2: expected '+'")]
    [InlineData("y ~ x\ny ~ x", "already given on line 1")]
    [InlineData("y ~ y", "predicts itself")]
    [InlineData("y ~ alpha*x\nd := 2*alhpa", "Did you mean 'alpha'?")]
    [InlineData("y ~ a*x\nd := sin(a)", "sin()")]
    [InlineData("y ~ a*x + b*w\na^2 == b^2", "cannot be solved")]
    [InlineData("y ~ a*x\na == 1\na == 2", "cannot hold")]
    [InlineData("y ~ x:w", "interaction 'x:w'")]
    [InlineData("F =~ G + x1\nG =~ F + x2", "circle")]
    [InlineData("# nothing", "empty")]
    public void WhatCannotBeFittedIsRefusedByName(string syntax, string phrase) =>
        Expect.Fault(() => Given.Model(syntax), "model.lav", phrase);

    [Theory]
    [InlineData("F =~ x1 + x2")]
    [InlineData("F =~ NA*x1 + x2 + x3 + x4 + x5")]
    [InlineData("y ~ x + w; x ~~ y; w ~~ w")]
    public void AModelThatIsNotIdentifiedIsRefused(string syntax) =>
        Expect.Fault(() => Identification.Checked(Given.Model(syntax)), "not identified");

    [Theory]
    [InlineData("-2^2", -4)]
    [InlineData("2^-1 + 2^3^2", 512.5)]
    [InlineData("8 / 4 / 2 - 1 - 1", -1)]
    [InlineData("sqrt(4) * (1 + .5e1)", 12)]
    public void ArithmeticHasThePrecedenceOfR(string expression, double value) =>
        Assert.Equal(value, Given.Model($"y ~ x; d := {expression}").Outputs[^1].Value.Evaluate([]));

    [Fact]
    public void ScalesTakeRangesWeightsAndReversedItems()
    {
        List<Scale> scales = ScaleParser.Parse(
            Given.Text("A = mean(q01..q02,\n  2*reverse(q03, 1, 5))  # three\nB = sum(6 - q01, -q02, q03)")
        );
        var scoring = new Scoring(scales, ["q01", "q02", "q03"]);
        Matrix items = Matrix.From(
            new[,]
            {
                { 1, 2, 5 },
                { double.NaN, 4, 2 },
                { double.NaN, double.NaN, double.NaN },
            }
        );
        Assert.Equal(
            new[,]
            {
                { 1.25, 8 },
                { double.NaN, double.NaN },
                { double.NaN, double.NaN },
            },
            scoring.Score(items, prorate: false, new Workspace()).ToArray()
        );
        Assert.Equal(
            new[,]
            {
                { 1.25, 8 },
                { 4, -3 },
                { double.NaN, double.NaN },
            },
            scoring.Score(items, prorate: true, new Workspace()).ToArray()
        );

        Matrix data = Given.Data(30, 3, 0, 1);
        Moments direct = Moments.Of(scoring.Score(data, false, new Workspace()), new Workspace());
        foreach (
            Moments other in (Moments[])
                [
                    scoring.MomentsOf(data, new Workspace()),
                    scoring.Transform(Moments.Of(data, new Workspace()), new Workspace()),
                ]
        )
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
