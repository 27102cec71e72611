using Sim.Models.Formulas;
using Sim.Models.Input;

namespace Sim.Tests.Models.Formulas;

public class FormulaTests
{
    private const double NA = double.NaN;

    /// <summary>x1, x2 and x3 are 1, 2 and 3.</summary>
    private static double ValueOf(string text) =>
        new FormulaReader(Given.Text(text), new Numbered()).Read().Evaluate([1, 2, 3]);

    /// <summary>The expected values are R's.</summary>
    [Theory]
    [InlineData("1 + 2 * 3 - 4 / 8", 6.5)]
    [InlineData("-2^2", -4)]
    [InlineData("2^-1", 0.5)]
    [InlineData("2^3^2", 512)]
    [InlineData("8 / 4 / 2", 1)]
    [InlineData("x1<-1", 0)]
    [InlineData("!x1 > 2", 1)]
    [InlineData("TRUE | FALSE & FALSE", 1)]
    [InlineData("not x1 == 1 or x2 >= 2 and x3 != 3", 0)]
    [InlineData("1 + (x2 > 1) + !FALSE", 3)]
    [InlineData("NA & FALSE", 0)]
    [InlineData("NA || TRUE", 1)]
    [InlineData("NA & TRUE", NA)]
    [InlineData("!(NA > 1)", NA)]
    [InlineData("is.na(log(-1))", 1)]
    [InlineData("ifelse(x1 > 1, 5, 6)", 6)]
    [InlineData("ifelse(NA, 5, 6)", NA)]
    [InlineData("sum(x1..x3 * c(1, 10, 100))", 321)]
    [InlineData("mean(x1..x3 > 1, 0)", 0.5)]
    [InlineData("max(x1..x3) - min(x2, `x3`)", 1)]
    [InlineData("any(x1..x3 > 2) & !all(x1..x3 > 2)", 1)]
    [InlineData("sum(x1..x3 %in% c(1, 3)) + (2 %in% 5)", 2)]
    [InlineData("round(1.2345, 2)", 1.23)]
    [InlineData("any() + 2 * all()", 2)]
    [InlineData("plogis(qlogis(0.3)) + qnorm(pnorm(1))", 1.3)]
    [InlineData("round(2.5) + abs(−1) + sqrt(4) # a comment\n + exp(0)", 6)]
    public void AFormulaHasItsValue(string text, double expected) => Assert.Equal(expected, ValueOf(text), 1e-12);

    [Theory]
    [InlineData("x1 = 1", "To compare, write ==")]
    [InlineData("y~x > 0", "there is no variable 'y'")]
    [InlineData("x1~x2", "as in est(Y~X)")]
    [InlineData("1 < x1 < 3", "cannot be chained")]
    [InlineData("x1..x3 > 1", "gives 3 values")]
    [InlineData("sum(x1..x3 + c(1, 2))", "a list of 3 values meets one of 2")]
    [InlineData("x1 > mean(x1)", "never a whole column")]
    [InlineData("scale(x1)", "z(x) is the standard score")]
    [InlineData("sqr(2)", "Did you mean 'sqrt'")]
    [InlineData("ifelse(1, 2)", "takes 3 arguments")]
    [InlineData("1 +\n\n (2", "line 3: expected ')'")]
    [InlineData("1e999", "too large")]
    [InlineData("", "the end of the expression")]
    public void AFaultIsNamed(string text, string phrase) => Expect.Fault(() => ValueOf(text), "model.lav", phrase);

    [Theory]
    [InlineData("(", "nested deeper")]
    [InlineData("-", "nested deeper")]
    [InlineData("!", "nested deeper")]
    [InlineData("abs(", "nested deeper")]
    [InlineData("2^", "nested deeper")]
    [InlineData("1+", "longer than the limit")]
    public void AHugeFormulaMeetsALimit(string piece, string phrase) =>
        Expect.Fault(() => ValueOf(string.Concat(Enumerable.Repeat(piece, 100_000)) + "1"), phrase);

    [Fact]
    public void AFormulaIsReadOrRefused() =>
        Mangling.Survives(
            "ifelse(any(x1..x3 >= 2) & !is.na(`x2`), -x1^2 / (1 + sum(x2, 3e-1)), NA) # c\n or x3",
            4000,
            text => ValueOf(text)
        );

    private sealed class Numbered : IVocabulary
    {
        public IReadOnlyCollection<string> Functions => [];

        public Operand[] Name(string name, Place place) =>
            [.. Names.Expand(name, place).Select(each => Operand.Input(Names.Find(["x1", "x2", "x3"], each, place)))];

        public Operand[] Call(string name, string[] arguments, Place place) => throw new InvalidOperationException();
    }
}
