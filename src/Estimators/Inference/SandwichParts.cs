using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>The covariance Bread Meat Bread, in its parts, which a scaled test needs too.</summary>
internal sealed record SandwichParts(Matrix Bread, Matrix Meat)
{
    public double Trace => Vectors.Dot(Bread, Meat);

    public Matrix Covariance(Workspace workspace) => Products.Sandwich(Bread, Meat, workspace);
}
