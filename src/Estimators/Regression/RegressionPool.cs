using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Regression;

/// <summary>Pools the least-squares fits of completed data sets by Rubin's rules.</summary>
internal sealed class RegressionPool(OrdinaryLeastSquares regression, Sample sample, PoolingRules rules)
    : IImputationPool
{
    private readonly EstimatePool estimates = new(regression.Terms, rules);
    private int tried;
    private int count;
    private Outcome lost;

    public void Add(Matrix items)
    {
        Fit fit = regression.Analyse(items, sample);
        tried++;
        lost |= fit.Outcome;
        if (fit.Outcome.IsOk)
        {
            count++;
            estimates.Add(fit);
        }
    }

    public Fit Finish()
    {
        var fit = new Fit(regression.PooledTerms)
        {
            [Term.Imputations] = new Estimate(count),
            Warnings =
                count < tried ? [$"{tried - count} of {tried} imputations gave no solution. They are left out."] : [],
        };
        if (count < rules.Fewest)
        {
            fit.Outcome = new Outcome(Problems.Nonconverged, $"too few completed data sets gave a fit: {lost.Reason}");
            return fit;
        }
        estimates.WriteTo(fit, usualDf: sample.Items.Rows - 1);
        return fit;
    }
}
