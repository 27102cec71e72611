using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Sim.Numerics;

/// <summary>
/// Standard normal variates by the ziggurat method (Marsaglia and Tsang, 2000), with the layer and the abscissa
/// taken from different bits (Doornik, 2005). With 1,024 layers, 99.6% of draws need one word and no exp.
/// </summary>
internal static class Ziggurat
{
    private const int Layers = 1024;

    /// <summary>Where the tail starts: the root at which the top layer closes. A test checks that it does.</summary>
    private const double TailStart = 4.038849846109504;

    /// <summary>The half-width of each layer, from the base to 0 above the top.</summary>
    private static readonly double[] Edges = BuildEdges();

    private static readonly double[] Heights = [.. Edges.Select(Density)];

    /// <summary>The density reached by stacking every layer, which is 1 when the layers fill the curve.</summary>
    public static double TopHeight => Heights[Layers - 1] + LayerArea / Edges[Layers - 1];

    private static double LayerArea =>
        TailStart * Density(TailStart) + Math.Sqrt(Math.PI / 2) * SpecialFunctions.Erfc(TailStart / Math.Sqrt(2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsInside(ulong bits, out double x)
    {
        int layer = (int)bits & (Layers - 1);
        double signedUniform = ((long)bits >> 11) * (1.0 / (1L << 52));
        x = signedUniform * Edges[layer];
        return Math.Abs(x) < Edges[layer + 1];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double FinishAtEdge(ulong bits, double x, RandomStream random)
    {
        int layer = (int)bits & (Layers - 1);
        if (layer > 0)
        {
            double height = Heights[layer] + random.Uniform() * (Heights[layer + 1] - Heights[layer]);
            return height < Density(x) ? x : random.Normal();
        }

        // The base layer ends in the tail, which is drawn by rejection from an exponential.
        while (true)
        {
            double beyond = -Math.Log(random.Uniform()) / TailStart;
            if (-2 * Math.Log(random.Uniform()) > beyond * beyond)
            {
                return Math.CopySign(TailStart + beyond, x);
            }
        }
    }

    private static double Density(double x) => Math.Exp(-x * x / 2);

    private static double[] BuildEdges()
    {
        double area = LayerArea;
        var edges = new double[Layers + 1];
        edges[0] = area / Density(TailStart);
        edges[1] = TailStart;
        for (int i = 2; i < Layers; i++)
        {
            edges[i] = Math.Sqrt(-2 * Math.Log(area / edges[i - 1] + Density(edges[i - 1])));
        }
        return edges;
    }
}
