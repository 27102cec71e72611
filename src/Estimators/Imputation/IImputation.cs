using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Imputation;

/// <summary>A method that can hand over its completed data sets.</summary>
internal interface IImputation : IMethod
{
    /// <summary>A completed copy of the sample's items is valid only during its call.</summary>
    Outcome Complete(Sample sample, RandomStream random, Action<Matrix> completed);
}
