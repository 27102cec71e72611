using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Analyses;

/// <summary>A method with other auxiliary variables than the rest of its study.</summary>
/// <param name="inner">The method.</param>
/// <param name="analysis">What it was built for.</param>
internal sealed class OwnAuxiliary(IMethod inner, Analysis analysis) : MethodWrapper(inner, [])
{
    public override Fit Apply(Sample sample, RandomStream random) => ApplyInner(sample.For(analysis), random);
}
