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
}
