using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>The covariance Bread Meat Bread, in its parts, which a scaled test needs too.</summary>
internal sealed record SandwichParts(Matrix Bread, Matrix Meat)
{
    /// <summary>
    /// Omega W Delta for each group, times its share of the cases, where the statistics are of responses.
    /// </summary>
    public IReadOnlyList<Matrix> Moved { get; init; } = [];

    public double Trace => Vectors.Dot(Bread, Meat);

    public Matrix Covariance(Workspace workspace) => Products.Sandwich(Bread, Meat, workspace);
}
