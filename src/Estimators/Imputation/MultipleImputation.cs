using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Imputation.TwoWay;
using Sim.Numerics;

namespace Sim.Estimators.Imputation;

/// <summary>A way of filling in the missing items. It knows nothing of the analysis that follows.</summary>
internal interface IImputer
{
    /// <summary>Hands over each completed copy of the sample's items; a copy is valid only during its call.</summary>
    Outcome Impute(Sample sample, int count, RandomStream random, Action<Matrix> completed);
}

/// <summary>Any imputer followed by any complete-data analysis.</summary>
internal sealed class MultipleImputation(IImputer imputer, ICompleteAnalysis analysis, int imputations, int fewest)
    : IMethod
{
    public TermList Terms => analysis.PooledTerms;

    public bool UsesAuxiliary => imputer is not TwoWayImputer;

    public Fit Apply(Sample sample, RandomStream random)
    {
        IImputationPool pool = analysis.StartPool(sample, fewest);
        Outcome outcome = Complete(sample, random, pool.Add);
        return outcome.IsOk ? pool.Finish() : new Fit(Terms, outcome);
    }

    public Outcome Complete(Sample sample, RandomStream random, Action<Matrix> completed) =>
        sample.Summary.Count.Contains(0)
            ? new Outcome(Problems.Singular, "an item has no observed value")
            : imputer.Impute(sample, imputations, random, completed);
}
