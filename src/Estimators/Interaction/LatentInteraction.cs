using Sim.Estimators.Analyses;
using Sim.Estimators.Normal;
using Sim.Models.Sem;
using Sim.Models.Syntax;

namespace Sim.Estimators.Interaction;

/// <summary>
/// The one product of two exogenous factors in a model, and the checks that every method for it needs.
/// </summary>
internal sealed class LatentInteraction
{
    private readonly string method;

    public LatentInteraction(ParameterTable table, string method)
    {
        this.method = method;
        Table = table;
        Parameter[] products = [.. table.Parameters.Where(p => p.IsInteraction)];
        if (products.Length == 0)
        {
            throw table.Syntax.Place.Fault(
                $"{method} needs an interaction of two factors, as in 'Y ~ X + Z + X:Z'. For a linear model use fiml."
            );
        }
        Slope = products[0];
        string[] factors = Slope.Right.Split(':');
        First = factors[0];
        Second = factors[1];
        Refuse(products.Where(other => other.Right != Slope.Right), "a second interaction");
        if (First == Second)
        {
            Refuse(products, "a quadratic term");
        }
        if (!factors.All(table.Latent.Contains))
        {
            Refuse(products, "an interaction with an observed variable");
        }
        Refuse(p => p.IsPath && factors.Contains(p.To), "a path to a factor of the interaction");
        Refuse(
            p => p.Kind == TermKind.Intercept && factors.Contains(p.Left) && p.Fixed != 0,
            "a mean other than 0 for a factor of the interaction"
        );
        RefuseUnlessSimple(factors);
    }

    public ParameterTable Table { get; }

    /// <summary>The regression on the product.</summary>
    public Parameter Slope { get; }

    public string First { get; }

    public string Second { get; }

    /// <summary>The saturated model of the observed variables, which these methods share.</summary>
    public static SaturatedFit SaturatedOf(Sample sample, EmRule em) =>
        sample.Shared(em, () => SaturatedFit.Of(sample.Scores, em, sample.Kept));

    public Parameter[] LoadingsOf(string factor) =>
        [.. Table.Parameters.Where(p => p.Kind == TermKind.Loading && p.Left == factor)];

    public void Refuse(Func<Parameter, bool> offends, string what) => Refuse(Table.Parameters.Where(offends), what);

    /// <summary>Each indicator of these factors must be observed, and tied to nothing but its factor.</summary>
    public void RefuseUnlessSimple(IEnumerable<string> factors)
    {
        Parameter[] loadings = [.. factors.SelectMany(LoadingsOf)];
        HashSet<string> indicators = [.. loadings.Select(p => p.Right)];
        Refuse(loadings.Where(p => Table.Latent.Contains(p.Right)), "a higher-order factor");
        IEnumerable<Parameter> onIndicators = Table.Parameters.Where(p =>
            p.Kind == TermKind.Loading && indicators.Contains(p.Right)
        );
        Refuse(onIndicators.GroupBy(p => p.Right).SelectMany(same => same.Skip(1)), "a cross-loading");
        bool Touches(Parameter p) => indicators.Contains(p.Left) || indicators.Contains(p.Right);
        Refuse(p => Touches(p) && p.Kind == TermKind.Regression, "a regression that involves an indicator");
        Refuse(
            p => Touches(p) && p.Kind == TermKind.Covariance && !p.IsVariance && p.Fixed != 0,
            "a residual covariance"
        );
    }

    private void Refuse(IEnumerable<Parameter> offending, string what)
    {
        if (offending.FirstOrDefault() is Parameter parameter)
        {
            throw parameter.Place.Fault(
                $"{method} cannot fit {what} ('{parameter.Term}'). Remove it, or use another method."
            );
        }
    }
}
