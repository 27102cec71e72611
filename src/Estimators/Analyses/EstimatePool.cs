using Sim.Estimators.Fits;
using Sim.Models.Data;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Analyses;

/// <summary>Rubin's rules for every term of the fits of completed data sets, and for their parameters together.</summary>
internal sealed class EstimatePool(TermList terms, PoolingRules pooling)
{
    private readonly RubinsRules[] rules = new RubinsRules[terms.Count];

    /// <summary>The degrees of freedom that each term has in complete data, where it has its own.</summary>
    private readonly double[] completeDf = new double[terms.Count];

    private readonly List<ParameterEstimates> parameters = [];

    /// <summary>The <c>fmi</c> terms that are asked for. Only a parameter has one.</summary>
    public static IEnumerable<Term> FractionsOf(IEnumerable<Term> terms, Reporting reporting) =>
        terms.Where(term => term.Kind != TermKind.Indexed).Select(ExtraTerms.FmiOf).Where(reporting.Asks);

    public void Add(Fit fit)
    {
        for (int i = 0; i < rules.Length; i++)
        {
            rules[i].Add(fit.Estimates[i]);
            completeDf[i] = fit.Estimates[i].Df;
        }
        if (fit.Parameters is not null)
        {
            parameters.Add(fit.Parameters);
        }
    }

    /// <param name="fit">Takes the results.</param>
    /// <param name="usualDf">The degrees of freedom in complete data of a term without its own.</param>
    public void WriteTo(Fit fit, double usualDf)
    {
        for (int i = 0; i < rules.Length; i++)
        {
            double df = double.IsNaN(completeDf[i]) ? Math.Max(1, usualDf) : completeDf[i];
            fit[terms[i]] = pooling.HasSmallSampleDf ? rules[i].PooledInSmallSample(df) : rules[i].Pooled;
        }
        foreach (Term fraction in fit.Terms.Where(term => term is { Kind: TermKind.Indexed, Left: ExtraTerms.Fmi }))
        {
            Term parameter = Term.Parse(fraction.Right);
            fit[fraction] = new Estimate(rules[terms.IndexOf(parameter)].MissingInformation(fit[parameter].Df));
        }
        fit.Parameters = parameters.Count > 0 ? PooledParameters() : null;
    }

    /// <summary>The mean, with the covariance W + (1 + 1/m) B.</summary>
    private ParameterEstimates PooledParameters()
    {
        int count = parameters.Count;
        int size = parameters[0].Free.Length;
        var deviations = new Matrix(count, size);
        var mean = new Matrix(1, size);
        var total = new Matrix(size, size);
        foreach ((int i, ParameterEstimates each) in parameters.Index())
        {
            each.Free.CopyTo(deviations.Row(i));
            Vectors.AddScaled(total, 1.0 / count, each.Covariance ?? new Matrix(size, size));
        }
        Moments.Centre(deviations, mean);
        Products.AddCrossProduct((1 + 1.0 / count) / (count - 1), deviations, total);
        return new ParameterEstimates(parameters[0].Outputs, mean.Row(0).ToArray(), total);
    }
}
