using Sim.Estimators.Analyses;
using Sim.Estimators.Normal;
using Sim.Models.Sem;
using Sim.Models.Syntax;

namespace Sim.Estimators.Interaction;

/// <summary>The one product of two exogenous factors in a model, and the checks that every method for it needs.</summary>
internal sealed class LatentInteraction
{
    private readonly string method;

    public LatentInteraction(ParameterTable table, string method)
    {
        (Table, this.method) = (table, method);
        Parameter[] terms = [.. table.Parameters.Where(p => p.IsInteraction)];
        Term = terms.FirstOrDefault()
            ?? throw table.Syntax.Place.Fault(
                $"{method} needs an interaction of two factors, as in 'Y ~ X + Z + X:Z'. For a linear model use fiml."
            );
        (First, Second) = (Term.Right.Split(':')[0], Term.Right.Split(':')[1]);
        Refuse(terms.Skip(1).Where(other => other.Right != Term.Right), "a second interaction");
        Refuse(terms.Where(_ => First == Second), "a quadratic term");
        Refuse(
            terms.Where(_ => !table.Latent.Contains(First) || !table.Latent.Contains(Second)),
            "an interaction with an observed variable"
        );
        Refuse(table.Parameters.Where(p => p.IsPath && IsFactor(p.To)), "a path to a factor of the interaction");
        Refuse(
            table.Parameters.Where(p => p.Kind == TermKind.Intercept && IsFactor(p.Left) && p.Fixed != 0),
            "a mean other than 0 for a factor of the interaction"
        );
        RefuseUnlessSimple([First, Second]);
    }

    public ParameterTable Table { get; }

    public Parameter Term { get; }

    public string First { get; }

    public string Second { get; }

    /// <summary>The saturated model of the observed variables, which these methods share.</summary>
    public static SaturatedFit SaturatedOf(Sample sample, EmRule em) =>
        sample.Shared(em, () => SaturatedFit.Of(sample.Scores, em, sample.Kept));

    public bool IsFactor(string name) => name == First || name == Second;

    public Parameter[] LoadingsOf(string factor) =>
        [.. Table.Parameters.Where(p => p.Kind == TermKind.Loading && p.Left == factor)];

    public void Refuse(IEnumerable<Parameter> offending, string what)
    {
        if (offending.FirstOrDefault() is Parameter parameter)
        {
            throw parameter.Place.Fault(
                $"{method} cannot fit {what} ('{parameter.Term}'). Remove it, or use another method."
            );
        }
    }

    /// <summary>Each indicator of these factors must be observed, and tied to nothing but its factor.</summary>
    public void RefuseUnlessSimple(IEnumerable<string> factors)
    {
        Parameter[] loadings = [.. factors.SelectMany(LoadingsOf)];
        HashSet<string> indicators = [.. loadings.Select(p => p.Right)];
        Refuse(loadings.Where(p => Table.Latent.Contains(p.Right)), "a higher-order factor");
        Refuse(
            Table
                .Parameters.Where(p => p.Kind == TermKind.Loading && indicators.Contains(p.Right))
                .GroupBy(p => p.Right)
                .SelectMany(same => same.Skip(1)),
            "a cross-loading"
        );
        IEnumerable<Parameter> touching = Table.Parameters.Where(p =>
            indicators.Contains(p.Left) || indicators.Contains(p.Right)
        );
        Refuse(touching.Where(p => p.Kind == TermKind.Regression), "a regression that involves an indicator");
        Refuse(
            touching.Where(p => p.Kind == TermKind.Covariance && !p.IsVariance && p.Fixed != 0),
            "a residual covariance"
        );
    }
}
