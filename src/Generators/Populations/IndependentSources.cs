using MathNet.Numerics.LinearAlgebra;
using Sim.Generators.Marginals;
using Sim.Models;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Matrix = Sim.Numerics.Matrix;

namespace Sim.Generators.Populations;

/// <summary>
/// Given covariances, skewness and kurtosis, from sums of independent variables (Foldnes and Olsson, 2016). The weights are
/// the symmetric root of the correlations, and cumulants add up, so the sources' shapes solve two linear systems.
/// </summary>
internal sealed class IndependentSources : IPopulation
{
    private const int SameDigits = 9;

    private readonly NormalPopulation target;
    private readonly Matrix weights;
    private readonly Marginal[] sources;

    public IndependentSources(NormalPopulation target, double[] skewness, double[] kurtosis, Place place)
    {
        this.target = target;
        var eigen = Dense.Build.DenseOfArray(target.Correlations.ToArray()).Evd(Symmetricity.Symmetric);
        Dense root = eigen.EigenVectors * eigen.D.PointwiseAbs().PointwiseSqrt() * eigen.EigenVectors.Transpose();
        IEnumerable<double> OfSources(double[] wanted, int power) =>
            root.PointwisePower(power).Solve(CreateVector.Dense(wanted)).Select(value => Math.Round(value, SameDigits));

        weights = Matrix.From(root.ToArray());
        InputException Unattainable() =>
            place.Fault(
                "no independent variables add up to these shapes with these correlations. Raise the kurtosis, or lower the correlations."
            );
        Marginal?[] fitted = Marginal.OfShapes(
            [.. OfSources(skewness, 3)],
            [.. OfSources(kurtosis, 4)],
            Fleishman.OrJohnson
        );
        sources = Array.ConvertAll(fitted, source => source ?? throw Unattainable());
    }

    public IReadOnlyList<string> Variables => target.Variables;

    public Moments Moments => target.Moments;

    public string? Remark { get; init; }

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        Matrix values = NormalPopulation.Independent(cases, sources.Length, random, workspace);
        for (int i = 0; i < cases; i++)
        {
            for (int j = 0; j < sources.Length; j++)
            {
                values[i, j] = sources[j].StandardAt(values[i, j]);
            }
        }

        Matrix standard = Products.Of(values, weights, workspace);
        standard.CopyTo(values);
        target.Rescale(values);
        return new Draw(values, standard);
    }
}
