using Sim.Numerics;

namespace Sim.Estimators.Normal;

internal static class InformationMatrix
{
    /// <summary>The largest variance inflation factor: twelve of a double's sixteen digits may be lost.</summary>
    private const double MostInflation = 1e12;

    /// <summary>The inverse, in place, or null if the matrix is not positive definite to twelve digits.</summary>
    public static Matrix? Invert(Matrix information)
    {
        Span<double> diagonal = stackalloc double[information.Rows];
        for (int i = 0; i < diagonal.Length; i++)
        {
            diagonal[i] = information[i, i];
        }
        bool isPositive = Inverse.TryPositiveDefinite(information);
        for (int i = 0; isPositive && i < diagonal.Length; i++)
        {
            isPositive = information[i, i] * diagonal[i] < MostInflation;
        }
        return isPositive ? information : null;
    }

    /// <summary>The same through the Cholesky factor, whose kernels stay fast where a matrix outgrows the cache.</summary>
    public static Matrix? InvertLarge(Matrix information, Workspace workspace)
    {
        const int FitsInCache = 200;
        if (information.Rows <= FitsInCache)
        {
            return Invert(information);
        }
        if (!Cholesky.TryFactor(information, 1 / MostInflation))
        {
            return null;
        }
        using Workspace.Mark scope = workspace.Scope();
        Matrix root = workspace.Matrix(information.Rows, information.Rows);
        root.SetIdentity();
        Cholesky.SolveLower(information, root);
        information.Clear();
        Products.AddCrossProduct(1, root, information);
        return information;
    }
}
