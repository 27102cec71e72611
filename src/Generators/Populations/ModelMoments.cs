using MathNet.Numerics.LinearAlgebra;
using Sim.Models.Data;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Matrix = Sim.Numerics.Matrix;

namespace Sim.Generators.Populations;

/// <summary>
/// The moments of a model with products. With means a and b, a product is its mean, plus b X + a Z in deviations, plus a
/// centred product. Isserlis's theorem and the residuals' cumulants give the covariances of those.
/// </summary>
internal sealed class ModelMoments
{
    private readonly PopulationModel model;

    /// <summary>The covariances that the variables would have without the products.</summary>
    private readonly Dense linear;

    /// <summary>From those variables' deviations to the variables, with the linear part of the products.</summary>
    private readonly Dense through;

    public ModelMoments(PopulationModel model)
    {
        this.model = model;
        Vector<double> means = model.LinearMeans;
        Dense fromProducts = model.ProductEffects;
        int size = model.Variables.Count;
        int count = fromProducts.ColumnCount;
        linear = model.Effects * model.Residuals * model.Effects.Transpose();
        Dense slopes = Dense.Build.Dense(count, size);
        Dense centred = Dense.Build.Dense(count, count);
        Dense withLinear = Dense.Build.Dense(size, count);
        Vector<double> productMeans = CreateVector.Dense<double>(count);
        foreach ((int k, (int x, int z)) in model.Products.Index())
        {
            productMeans[k] = linear[x, z] + means[x] * means[z];
            slopes[k, x] += means[z];
            slopes[k, z] += means[x];
            withLinear.SetColumn(k, CreateVector.Dense(size, v => model.Cumulants.Of(v, x, z)));
            foreach ((int l, (int u, int v)) in model.Products.Index())
            {
                centred[k, l] = OfCentred(x, z, u, v);
            }
        }

        through = Dense.Build.DenseIdentity(size) + fromProducts * slopes;
        Vector<double> totalMeans = means + fromProducts * productMeans;
        Dense cross = through * withLinear * fromProducts.Transpose();
        Dense covariance =
            through * linear * through.Transpose()
            + fromProducts * centred * fromProducts.Transpose()
            + cross
            + cross.Transpose();
        All = new Moments(Matrix.From(totalMeans.ToRowMatrix().ToArray()), Matrix.From(covariance.ToArray()));
    }

    /// <summary>Of the observed variables and the factors.</summary>
    public Moments All { get; }

    /// <summary>The third central moment of any variable with two that depend on no product.</summary>
    public double Third(int variable, int first, int second) =>
        through
            .Row(variable)
            .Index()
            .Where(each => each.Item != 0)
            .Sum(each => each.Item * model.Cumulants.Of(each.Index, first, second))
        + model
            .Products.Index()
            .Where(each => model.ProductEffects[variable, each.Index] != 0)
            .Sum(each =>
                model.ProductEffects[variable, each.Index] * OfCentred(each.Item.First, each.Item.Second, first, second)
            );

    /// <summary>The covariance of two centred products.</summary>
    private double OfCentred(int x, int z, int u, int v) =>
        linear[x, u] * linear[z, v] + linear[x, v] * linear[z, u] + model.Cumulants.Of(x, z, u, v);
}
