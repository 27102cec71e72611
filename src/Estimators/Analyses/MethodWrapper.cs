using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Analyses;

/// <summary>A method that adds to the fits of another.</summary>
/// <param name="inner">The other.</param>
/// <param name="added">The terms that it adds.</param>
internal abstract class MethodWrapper(IMethod inner, IEnumerable<Term> added) : IMethod
{
    public TermList Terms { get; } = new(inner.Terms.Union(added));

    public bool UsesAuxiliary => inner.UsesAuxiliary;

    public abstract Fit Apply(Sample sample, RandomStream random);

    /// <summary>The other method's fit, with room for the added terms.</summary>
    protected Fit ApplyInner(Sample sample, RandomStream random) => inner.Apply(sample, random).Select(Terms);
}
