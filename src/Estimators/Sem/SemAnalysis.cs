using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Solutions;
using Sim.Estimators.Statistics;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Sem;

/// <summary>Scores complete items and fits the model to their moments.</summary>
internal sealed class SemAnalysis : ICompleteAnalysis
{
    private readonly SemEstimator estimator;

    /// <summary>The pooled test and indices are made from the solutions, so a completed data set needs neither.</summary>
    private readonly SemEstimator ofImputations;

    private readonly PooledTests tests;
    private readonly bool hasOpenSign;

    public SemAnalysis(Analysis analysis, SemSteps steps)
    {
        estimator = new SemEstimator(analysis, steps);
        ofImputations = new SemEstimator(analysis, steps with { Derived = [], Misfit = null });
        tests = new PooledTests(estimator.Model, steps, analysis.Reporting);
        PooledTerms = new TermList(
            ofImputations.Terms.Union([
                .. tests.Terms,
                Term.Imputations,
                Term.ImproperImputations,
                .. EstimatePool.FractionsOf(ofImputations.Terms, analysis.Reporting),
            ])
        );
        hasOpenSign = SignAlignment.HasOpenSign(estimator.Model);
    }

    public TermList Terms => estimator.Terms;

    public TermList PooledTerms { get; }

    public Fit Analyse(Matrix items, Sample sample, IReadOnlyList<int>? sizes = null) =>
        estimator.Fit(SampleMoments.OfGroups(items, sizes ?? sample.GroupSizes, sample), sample.Scratch, sample.Start);

    public IImputationPool StartPool(Sample sample, PoolingRules rules) =>
        new SolutionPool(ofImputations, tests, PooledTerms, sample, rules) { AlignsSigns = hasOpenSign };
}
