using Sim.Models.Data;
using Sim.Models.Syntax;
using Sim.Numerics;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Sim.Generators.Populations;

/// <summary>
/// A model with products of normal variables. The normal terms are drawn first, and the products' effects are added to
/// them.
/// </summary>
internal sealed class InteractionPopulation(PopulationModel model) : IPopulation
{
    private readonly Matrix toVariables = RootOfNormalTerms(model);
    private readonly Matrix fromProducts = Matrix.From(model.ProductEffects.Transpose().ToArray());
    private readonly Matrix means = Matrix.From(model.LinearMeans.ToRowMatrix().ToArray());

    public IReadOnlyList<string> Variables => model.Observed;

    public Moments Moments { get; } = model.Moments;

    public IReadOnlyDictionary<Term, double> Parameters { get; } = model.Values;

    public bool HasNormalScore(int variable) => model.ProductEffects.Row(variable).AbsoluteMaximum() == 0;

    public double ThirdMoment(int variable, int first, int second) => model.ThirdMoment(variable, first, second);

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        Matrix values = workspace.Matrix(cases, Variables.Count);
        using (workspace.Scope())
        {
            Matrix all = workspace.Matrix(cases, toVariables.Rows);
            Span<double> products = workspace.Doubles(model.Products.Length);
            Matrix noise = NormalPopulation.Independent(cases, toVariables.Rows, random, workspace);
            Products.AddProduct(1, noise, toVariables, all);
            for (int i = 0; i < cases; i++)
            {
                Vectors.AddScaled(all.Vectors(i), 1, means.Vectors(0));
                for (int k = 0; k < products.Length; k++)
                {
                    (int first, int second) = model.Products[k];
                    products[k] = all[i, first] * all[i, second];
                }
                for (int k = 0; k < products.Length; k++)
                {
                    Vectors.AddScaled(all.Vectors(i), products[k], fromProducts.Vectors(k));
                }
                all.Row(i)[..values.Columns].CopyTo(values.Row(i));
            }
        }
        return Populations.Draw.Standardized(values, Moments, workspace);
    }

    /// <summary>U (I - A)'^-1, which turns independent normal values into the variables without the products.</summary>
    private static Matrix RootOfNormalTerms(PopulationModel model)
    {
        Dense residualRoot = Dense.Build.DenseOfArray(model.ResidualRoot.ToArray());
        Dense root = residualRoot * model.Effects.Transpose();
        return Matrix.From(root.ToArray());
    }
}
