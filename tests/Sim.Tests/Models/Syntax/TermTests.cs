using Sim.Models.Syntax;

namespace Sim.Tests.Models.Syntax;

public class TermTests
{
    [Theory]
    [InlineData("F=~x1", "Loading", "F", "x1")]
    [InlineData("Y ~ X:Z", "Regression", "Y", "X:Z")]
    [InlineData("y~10", "Regression", "y", "10")]
    [InlineData("b~~a", "Covariance", "b", "a")]
    [InlineData("y ~ 1", "Intercept", "y", "")]
    [InlineData("alpha[X]", "Indexed", "alpha", "X")]
    [InlineData("y~q[1]", "Regression", "y", "q[1]")]
    [InlineData("indirect", "Named", "indirect", "")]
    public void TextIsReadIntoAKindAndItsSidesAndKept(string text, string kind, string left, string right)
    {
        Term term = Term.Parse(text);
        Assert.Equal((kind, left, right, text), (term.Kind.ToString(), term.Left, term.Right, term.Text));
        Assert.Equal(Term.Of(term.Kind, left, right), term);
    }

    [Fact]
    public void OnlyACovarianceIsTheSameBothWaysRound()
    {
        Assert.Contains(Term.Covariance("a", "b"), new HashSet<Term> { Term.Parse("b ~~ a") });
        Assert.NotEqual(Term.Regression("a", "b"), Term.Regression("b", "a"));
        Assert.NotEqual(Term.Loading("a", "b"), Term.Regression("b", "a"));
    }
}
