using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Models.Sem;

/// <summary>
/// Whether the labels cancel out of a difference, as they do from a constraint that the earlier ones imply. Values at
/// a few arbitrary points tell, where algebra would have to simplify.
/// </summary>
internal static class Constancy
{
    private const int Points = 12;

    /// <summary>Relative to the size of the two sides.</summary>
    private const double Rounding = 1e-11;

    /// <summary>Left less right, exactly 0 if within rounding of it; null if that depends on a label.</summary>
    public static double? OfDifference(Expression left, Expression right)
    {
        List<Symbol> symbols = [.. left.Symbols.Union(right.Symbols)];
        Expression Indexed(Symbol symbol) => symbol with { Index = symbols.IndexOf(symbol) };
        Expression first = left.Replace(Indexed);
        Expression second = right.Replace(Indexed);
        RandomStream random = RandomStream.FromSeed(0);
        List<double> differences = [];
        double size = 1;
        for (int k = 0; k < Points; k++)
        {
            // Half of the points are positive, for the sake of sqrt and log.
            double lowest = k % 2 == 0 ? 0 : -1;
            double[] point = [.. symbols.Select(_ => lowest + 2 * random.Uniform())];
            double a = first.Evaluate(point);
            double b = second.Evaluate(point);
            if (double.IsFinite(a - b))
            {
                differences.Add(a - b);
                size = Math.Max(size, Math.Abs(a) + Math.Abs(b));
            }
        }
        if (differences.Count < 2 || differences.Max() - differences.Min() > Rounding * size)
        {
            return null;
        }
        return Math.Abs(differences[0]) > Rounding * size ? differences[0] : 0;
    }
}
