using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Deletion;

/// <summary><c>original</c>: the analysis of the data before any were deleted, the yardstick for the other methods.</summary>
internal sealed class BeforeDeletion(ICompleteAnalysis analysis) : IMethod
{
    public TermList Terms => analysis.Terms;

    public Fit Apply(Sample sample, RandomStream random) => analysis.Analyse(sample.OriginalItems, sample);
}
