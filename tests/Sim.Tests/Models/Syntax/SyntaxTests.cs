using Sim.Models.Sem;

namespace Sim.Tests.Models.Syntax;

public class SyntaxTests
{
    [Theory]
    [InlineData("F <~ x1 + x2", "formative factors")]
    [InlineData("y ~ x\nu | t1", "line 2: 'u|t1' is not supported here: thresholds")]
    [InlineData("y ~ a*x\na != 0", "two values differ")]
    [InlineData("y ~ a*x\na == 1\na > 2", "line 3: this constraint cannot hold")]
    [InlineData("y ~ a*x + b*w\na == b + 1\na == b", "line 3: this constraint cannot hold")]
    [InlineData("y ~ a*x\nb := c + a\nc := b", "circle")]
    [InlineData("y ~ a*x\nb := a\nb := 2*a", "already taken")]
    [InlineData("model <- '\ny ~ x'", "R code")]
    [InlineData("y ~*~ y", "scaling factors")]
    [InlineData("y ~ c(a, b)*x", "there are no groups")]
    [InlineData("y ~ x\nlevel: 2\ny ~ w", "line 2: 'level:' blocks")]
    [InlineData("efa(\"a\")*F =~ x1 + x2", "efa()")]
    [InlineData("y ~ equal(\"z~x\")*x", "equal() names 'z~x'")]
    [InlineData("y ~ lower(1)*x + upper(0)*x", "above its upper")]
    [InlineData("y ~ lower(a)*x", "a bound is a number")]
    [InlineData("F =~ x1 + 0", "'F =~ 0'")]
    [InlineData("y ~ x +", "expected a variable name")]
    [InlineData("y ~ x\nw", "line 2: expected '+'")]
    [InlineData("y ~ x\ny ~ x", "already given on line 1")]
    [InlineData("y ~ y", "predicts itself")]
    [InlineData("y ~ alpha*x\nd := 2*alhpa", "Did you mean 'alpha'?")]
    [InlineData("y ~ a*x\nd := sin(a)", "sin()")]
    [InlineData("y ~ a*x\na == 1\na == 2", "cannot hold")]
    [InlineData("F =~ a + b; y ~ F:w", "interaction 'F:w'")]
    [InlineData("F =~ G + x1\nG =~ F + x2", "circle")]
    [InlineData("# nothing", "empty")]
    public void WhatCannotBeFittedIsRefusedByName(string syntax, string phrase) =>
        Expect.Fault(() => Given.Model(syntax), "model.lav", phrase);

    [Fact]
    public void AnInfiniteBoundIsNone() => Assert.Empty(Given.Model("y ~ upper(Inf)*x + lower(-Inf)*z").Restrictions);

    [Fact]
    public void ADefinitionMayUseALaterOne() =>
        Assert.Equal(
            [6, 3],
            Given.Model("y ~ x; d := 2*e; e := 3").Outputs[^2..].Select(each => each.Value.Evaluate([]))
        );

    [Theory]
    [InlineData("y ~ a*x + b*w + equal(\"y~x\")*v", 0, 2)]
    [InlineData("y ~ equal(\"y ~ w\")*x + equal(\"y~v\")*w + v", 0, 2)]
    [InlineData("y ~ x + b*w + equal(\"b\")*v", 1, 2)]
    public void EqualTiesTwoParameters(string syntax, int first, int second)
    {
        Slot[] slots = Given.Model(syntax).Slots;
        Assert.Equal(slots[first].Free, slots[second].Free);
    }

    [Theory]
    [InlineData("y ~ a*x; a > 0", "lms cannot honour an inequality")]
    [InlineData("y ~ upper(1)*x", "lms cannot honour an inequality or bound")]
    [InlineData("y ~ a*x + b*w; a*b == 1", "lms cannot honour an equality")]
    public void AMethodCanRefuseRestrictions(string syntax, string phrase) =>
        Expect.Fault(
            () => new Substitution(ParameterTable.Parse(Given.Text(syntax))).RefuseRestrictions("lms"),
            phrase
        );

    [Theory]
    [InlineData("-2^2", -4)]
    [InlineData("2^-1 + 2^3^2", 512.5)]
    [InlineData("8 / 4 / 2 - 1 - 1", -1)]
    [InlineData("sqrt(4) * (1 + .5e1)", 12)]
    public void ArithmeticHasThePrecedenceOfR(string expression, double value) =>
        Assert.Equal(value, Given.Model($"y ~ x; d := {expression}").Outputs[^1].Value.Evaluate([]));
}
