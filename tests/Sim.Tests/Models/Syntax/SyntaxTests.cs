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
    [InlineData("-2^2", -4)]
    [InlineData("2^-1 + 2^3^2", 512.5)]
    [InlineData("8 / 4 / 2 - 1 - 1", -1)]
    [InlineData("sqrt(4) * (1 + .5e1)", 12)]
    public void ArithmeticHasThePrecedenceOfR(string expression, double value) =>
        Assert.Equal(value, Given.Model($"y ~ x; d := {expression}").Outputs[^1].Value.Evaluate([]));
}
