using Sim.Generators.Marginals;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Numerics;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Sim.Generators.Populations;

/// <summary>
/// A model that is drawn equation by equation, since it has products or residuals that are not normal. The linear terms
/// come first, and the products' effects are added to them.
/// </summary>
internal sealed class StructuralPopulation : IPopulation
{
    private readonly PopulationModel model;
    private readonly ModelMoments moments;
    private readonly Matrix toVariables;
    private readonly Matrix fromProducts;
    private readonly Matrix means;

    /// <summary>The variables that have a residual, and those residuals; null where all are normal.</summary>
    private readonly (int[] Variables, CopulaPopulation Population)? sources;

    public StructuralPopulation(PopulationModel model, Place place)
    {
        this.model = model;
        moments = new ModelMoments(model);
        Moments = moments.All.Select([.. Enumerable.Range(0, Variables.Count)]);
        Parameters = model.Values;
        fromProducts = Matrix.From(model.ProductEffects.Transpose().ToArray());
        means = Matrix.From(model.LinearMeans.ToRowMatrix().ToArray());
        if (model.Marginals.All(marginal => marginal == Marginal.Normal))
        {
            // U (I - A)'^-1 turns independent normal values into the variables without the products.
            toVariables = Matrix.From(
                (Dense.Build.DenseOfArray(model.ResidualRoot.ToArray()) * model.Effects.Transpose()).ToArray()
            );
            return;
        }

        int[] varying = [.. Enumerable.Range(0, model.Variables.Count).Where(model.HasResidual)];
        var residuals = new Moments(new Matrix(1, model.Variables.Count), Matrix.From(model.Residuals.ToArray()));
        var normal = new NormalPopulation(
            [.. varying.Select(v => model.Variables[v])],
            residuals.Select(varying),
            place
        );
        sources = (varying, new CopulaPopulation(normal, [.. varying.Select(v => model.Marginals[v])], place));
        toVariables = Matrix.From(
            Dense.Build.DenseOfRowVectors(varying.Select(v => model.Effects.Column(v))).ToArray()
        );

        // A discrete residual is drawn with its own mean.
        foreach ((int row, int variable) in varying.Index().Where(each => model.Marginals[each.Item] is StepMarginal))
        {
            Vectors.AddScaled(means.Vectors(0), -model.Marginals[variable].Shape.Mean, toVariables.Vectors(row));
        }
    }

    public IReadOnlyList<string> Variables => model.Observed;

    public Moments Moments { get; }

    public IReadOnlyDictionary<Term, double> Parameters { get; }

    public bool HasNormalScore(int variable) => IsLinear(variable) && model.Cumulants.IsNormal(variable);

    public double ThirdMoment(int variable, int first, int second) =>
        IsLinear(first) && IsLinear(second) ? moments.Third(variable, first, second) : double.NaN;

    public double FourthCumulant(params int[] variables) =>
        variables.All(IsLinear) ? model.Cumulants.Of(variables) : double.NaN;

    public (int Lowest, int Highest)? CategoriesOf(int variable) =>
        (model.Marginals[variable] as StepMarginal)?.Categories;

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        Matrix values = workspace.Matrix(cases, Variables.Count);
        using (workspace.Scope())
        {
            Matrix noise = sources?.Population.Draw(cases, random, workspace).Values
                ?? NormalPopulation.Independent(cases, toVariables.Rows, random, workspace);
            Matrix all = Products.Of(noise, toVariables, workspace);
            Span<double> products = workspace.Doubles(model.Products.Length);
            for (int i = 0; i < cases; i++)
            {
                Vectors.AddScaled(all.Vectors(i), 1, means.Vectors(0));
                AddProducts(all, i, products);
                all.Row(i)[..values.Columns].CopyTo(values.Row(i));
            }

            CopyDiscrete(noise, values);
        }

        return Populations.Draw.Standardized(values, Moments, workspace);
    }

    private bool IsLinear(int variable) => model.ProductEffects.Row(variable).AbsoluteMaximum() == 0;

    private void AddProducts(Matrix all, int row, Span<double> products)
    {
        for (int k = 0; k < products.Length; k++)
        {
            (int first, int second) = model.Products[k];
            products[k] = all[row, first] * all[row, second];
        }

        for (int k = 0; k < products.Length; k++)
        {
            Vectors.AddScaled(all.Vectors(row), products[k], fromProducts.Vectors(k));
        }
    }

    /// <summary>A category must be its number exactly, without the rounding of the sums.</summary>
    private void CopyDiscrete(Matrix noise, Matrix values)
    {
        foreach ((int source, int variable) in (sources?.Variables ?? []).Index())
        {
            bool isDiscrete = variable < values.Columns && model.Marginals[variable] is StepMarginal;
            for (int i = 0; isDiscrete && i < values.Rows; i++)
            {
                values[i, variable] = noise[i, source];
            }
        }
    }
}
