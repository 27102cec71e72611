using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Deletion;

/// <summary><c>original</c>: the analysis of the data before deletion, the yardstick for the others.</summary>
internal sealed class BeforeDeletion(ICompleteAnalysis analysis) : IMethod
{
    public TermList Terms => analysis.Terms;

    public Fit Apply(Sample sample, RandomStream random) => analysis.Analyse(sample.OriginalItems, sample);
}
