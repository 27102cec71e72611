using Sim.Models.Data;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>A model with products of normal variables. The normal part is drawn first, and the products' effects are added to it.</summary>
internal sealed class InteractionPopulation(PopulationModel model) : IPopulation
{
    private readonly Matrix toVariables = Matrix.From(
        (
            MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfArray(model.ResidualRoot.ToArray())
            * model.Effects.Transpose()
        ).ToArray()
    );
    private readonly Matrix fromProducts = Matrix.From(model.ProductEffects.Transpose().ToArray());
    private readonly Matrix means = Matrix.From(model.LinearMeans.ToRowMatrix().ToArray());

    public IReadOnlyList<string> Variables => model.Observed;

    public Moments Moments { get; } = model.Moments;

    public IReadOnlyDictionary<Term, double> Parameters { get; } = model.Values;

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        Matrix values = workspace.Matrix(cases, Variables.Count);
        using (workspace.Scope())
        {
            Matrix all = workspace.Matrix(cases, toVariables.Rows);
            Span<double> products = workspace.Doubles(model.Products.Length);
            Products.AddProduct(
                1,
                NormalPopulation.Independent(cases, toVariables.Rows, random, workspace),
                toVariables,
                all
            );
            for (int i = 0; i < cases; i++)
            {
                Vectors.AddScaled(all.Vectors(i), 1, means.Vectors(0));
                for (int k = 0; k < products.Length; k++)
                {
                    products[k] = all[i, model.Products[k].First] * all[i, model.Products[k].Second];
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
}
