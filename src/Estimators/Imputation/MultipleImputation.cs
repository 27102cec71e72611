using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Imputation;

/// <summary>Any imputer followed by any complete-data analysis.</summary>
internal sealed class MultipleImputation(
    IImputer imputer,
    ICompleteAnalysis analysis,
    int imputations,
    PoolingRules rules
) : IImputation
{
    public TermList Terms => analysis.PooledTerms;

    public bool UsesAuxiliary { get; init; } = true;

    public bool HasSweeps => imputer.HasSweeps;

    public Fit Apply(Sample sample, RandomStream random)
    {
        // An imputer would make up the covariance, and the analysis would take it for data.
        if (sample.CheckCoverage(UsesAuxiliary) is { IsOk: false } unknown)
        {
            return new Fit(Terms, unknown);
        }
        IImputationPool pool = analysis.StartPool(sample, rules);
        int analysed = 0;
        void Analyse(Matrix completed)
        {
            pool.Add(completed);
            analysed++;
            sample.Scratch.OnProgress?.Invoke(new WorkDone("imputations", analysed, imputations));
        }
        Outcome outcome = Complete(sample, random, Analyse);
        return outcome.IsOk ? pool.Finish() : new Fit(Terms, outcome);
    }

    public Outcome Complete(Sample sample, RandomStream random, Action<Matrix> completed) =>
        WithinGroups.Impute(
            sample,
            imputations,
            (group, take) => imputer.Impute(group, imputations, random, take),
            completed
        );
}
