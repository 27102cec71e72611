using Sim.Numerics;

namespace Sim.Estimators.Imputation.Mixed;

/// <summary>The negative log-likelihood of a regression for categories. It is convex, so its Hessian always serves.</summary>
internal abstract class CategoricalModel : INewtonObjective
{
    /// <summary>A point with a finite value.</summary>
    public abstract double[] Start();

    public abstract double MoveTo(ReadOnlySpan<double> x);

    public abstract void Gradient(Span<double> gradient);

    public abstract void Curvature(Matrix curvature, bool exact);

    public bool HasDiverged() => false;

    /// <summary>Draws the parameters from the normal approximation to their posterior, and then the missing categories.</summary>
    /// <returns>False if the search fails.</returns>
    public bool TryDraw(Matrix missing, double[] levels, Span<double> draws, RandomStream random, Workspace workspace)
    {
        double[] parameters = Start();
        if (Newton.Minimize(this, parameters, workspace) != SearchEnd.Converged)
        {
            return false;
        }
        Matrix root = workspace.Matrix(parameters.Length, parameters.Length);
        Curvature(root, exact: true);
        if (!Cholesky.TryFactor(root))
        {
            return false;
        }
        Design.Perturb(parameters, root, scale: 1, random, workspace);
        for (int i = 0; i < draws.Length; i++)
        {
            draws[i] = levels[CategoryAt(random.Uniform(), missing.Row(i), parameters)];
        }
        return true;
    }

    /// <summary>The quantile function of a case's category.</summary>
    protected abstract int CategoryAt(double chance, ReadOnlySpan<double> predictors, ReadOnlySpan<double> parameters);

    /// <summary>X' diag(w) X.</summary>
    protected static Matrix WeightedProducts(Matrix predictors, ReadOnlySpan<double> weights, Workspace workspace)
    {
        Matrix products = workspace.Matrix(predictors.Columns, predictors.Columns);
        using Workspace.Mark scope = workspace.Scope();
        Matrix weighted = workspace.Copy(predictors);
        for (int i = 0; i < weights.Length; i++)
        {
            Vectors.Scale(weighted.Vectors(i), weights[i]);
        }
        Products.AddUpperProduct(1, predictors, weighted, products);
        products.MirrorUpper();
        return products;
    }
}
