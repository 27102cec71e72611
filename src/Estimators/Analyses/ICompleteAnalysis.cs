using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Analyses;

/// <summary>An analysis of complete items. It goes with any imputer, and any way of deleting rows.</summary>
internal interface ICompleteAnalysis
{
    TermList Terms { get; }

    TermList PooledTerms { get; }

    /// <param name="items">Group by group.</param>
    /// <param name="sample">What they come from.</param>
    /// <param name="sizes">The rows of each group, where some of the sample's were deleted.</param>
    Fit Analyse(Matrix items, Sample sample, IReadOnlyList<int>? sizes = null);

    IImputationPool StartPool(Sample sample, PoolingRules rules);
}

/// <summary>Analyses completed data sets one by one, and combines the results.</summary>
internal interface IImputationPool
{
    void Add(Matrix items);

    Fit Finish();
}
