using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sim.Numerics;
using static Sim.Estimators.Interaction.LmsModel;
using static Sim.Numerics.Vectors;

namespace Sim.Estimators.Interaction;

/// <summary>
/// Adaptive quadrature over X within one pattern, for eight cases at once: each case's nodes are centred and scaled to
/// its posterior. The letters are those of docs/methods.md, where <c>zScore</c> is R.
/// </summary>
internal readonly ref struct LmsAdaptiveNodes
{
    private const int GaussNewtonSteps = 2;

    private readonly ReadOnlySpan<(double Node, double LogWeight)> nodes;
    private readonly Span<Lanes> exponents;
    private readonly Span<Lanes> shrinkages;
    private readonly double g0;
    private readonly double g1;
    private readonly double g2;
    private readonly double g3;
    private readonly double psi;
    private readonly double h;
    private readonly double a;
    private readonly double aZ;
    private readonly double b;
    private readonly double v;
    private readonly double varianceOfX;

    /// <summary>The precision of X given its own indicators.</summary>
    private readonly double ownPrecision;

    /// <summary>G without the outcome.</summary>
    private readonly double measuredShrinkage;

    /// <summary>The precision of X given the indicators of X and Z. Without the outcome, X is normal.</summary>
    private readonly double measuredPrecision;

    private readonly double largestPrecision;

    public LmsAdaptiveNodes(LmsRule rule, scoped in LmsPattern terms, Workspace workspace)
    {
        ReadOnlySpan<double> natural = terms.Natural;
        nodes = rule.Nodes;
        exponents = workspace.Span<Lanes>(nodes.Length);
        shrinkages = workspace.Span<Lanes>(nodes.Length);
        g0 = terms.OutcomeIntercept;
        g1 = natural[G1];
        g2 = natural[G2];
        g3 = natural[G3];
        psi = natural[Psi];
        h = terms.H;
        a = terms.A;
        aZ = terms.PrecisionOfZ;
        varianceOfX = natural[VarX];
        b = natural[CovXZ] / varianceOfX;
        v = natural[VarZ] - b * natural[CovXZ];
        ownPrecision = 1 / varianceOfX + terms.PrecisionOfX;
        measuredShrinkage = 1 / (1 + aZ * v);
        measuredPrecision = ownPrecision + b * b * aZ * measuredShrinkage;

        // The outcome is quadratic in X, so the posterior can have a second mode. To find it, n nodes always reach
        // log2(n) of the standard deviations that the indicators alone would leave.
        double narrowing = nodes[^1].Node / Math.Log2(nodes.Length);
        largestPrecision = measuredPrecision * narrowing * narrowing;
    }

    /// <summary>The whole logarithm of the integral goes to Largest, and Total is 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Integrate(ReadOnlySpan<Lanes> scores, ref LmsPosterior posterior)
    {
        Lanes sX = scores[0];
        Lanes sZ = scores[1];
        Lanes s = scores[2];
        (Lanes centre, Lanes scale) = Place(sX, sZ, s);
        Lanes largest = Splat(double.MinValue);
        for (int k = 0; k < nodes.Length; k++)
        {
            (double t, double logWeight) = nodes[k];
            Lanes u = MultiplyAdd(scale, Splat(t), centre);
            Lanes m = u * b;
            Lanes c = MultiplyAdd(u, Splat(g1), Splat(g0));
            Lanes d = MultiplyAdd(u, Splat(g3), Splat(g2));
            Lanes p = MultiplyAdd(d * a, d, Splat(aZ));
            Lanes g = Lanes.One / MultiplyAdd(p, Splat(v), Lanes.One);
            Lanes zScore = MultiplyAdd(MultiplyAdd(c, Splat(-a), s), d, sZ);
            Lanes ofX = u * MultiplyAdd(u, Splat(-ownPrecision / 2), sX);
            Lanes ofY = c * MultiplyAdd(c, Splat(-a / 2), s);
            Lanes ofZ = g * (zScore * MultiplyAdd(zScore, Splat(v / 2), m) - p * m * m * 0.5);
            Lanes exponent = ofX + ofY + ofZ + Splat(logWeight + t * t / 2);
            exponents[k] = exponent;
            shrinkages[k] = g;
            largest = Vector512.MaxNative(largest, exponent);
        }

        // The factor root G stays outside the exponent, which saves a logarithm at each node.
        Span<Lanes> weights = exponents;
        Lanes total = Lanes.Zero;
        for (int k = 0; k < weights.Length; k++)
        {
            weights[k] = ExpOfNegative(exponents[k] - largest) * Vector512.Sqrt(shrinkages[k]);
            total += weights[k];
        }
        Scale(weights, Lanes.One / total);
        Average(centre, scale, sZ, s, ref posterior);
        posterior.Largest = largest + Vector512.Log(total * scale / Math.Sqrt(varianceOfX));
        posterior.Total = Lanes.One;
    }

    private static void Scale(Span<Lanes> values, Lanes factor)
    {
        foreach (ref Lanes value in values)
        {
            value *= factor;
        }
    }

    /// <summary>
    /// The mode and standard deviation of X's posterior, by Gauss-Newton steps from its mean given the indicators. The
    /// number of steps is fixed, so that the rule moves smoothly with the parameters.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Lanes Centre, Lanes Scale) Place(Lanes sX, Lanes sZ, Lanes s)
    {
        Lanes measured = MultiplyAdd(sZ, Splat(b * measuredShrinkage), sX) * (1 / measuredPrecision);
        Lanes u = measured;
        Lanes precision = default;
        for (int step = 0; step < GaussNewtonSteps; step++)
        {
            Lanes ez = MultiplyAdd(u, Splat(b), sZ * v) * measuredShrinkage;
            Lanes d = MultiplyAdd(u, Splat(g3), Splat(g2));
            Lanes ey = MultiplyAdd(d, ez, MultiplyAdd(u, Splat(g1), Splat(g0)));
            Lanes slope = MultiplyAdd(d, Splat(b * measuredShrinkage), MultiplyAdd(ez, Splat(g3), Splat(g1)));
            Lanes weighted = slope / MultiplyAdd(d * d, Splat(a * v * measuredShrinkage), Lanes.One);
            precision = MultiplyAdd(weighted * a, slope, Splat(measuredPrecision));
            u += (weighted * (s - ey * a) - (u - measured) * measuredPrecision) / precision;
        }
        return (u, Lanes.One / Vector512.Sqrt(Vector512.MinNative(precision, Splat(largestPrecision))));
    }

    /// <summary>By now the exponents have become weights that sum to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Average(Lanes centre, Lanes scale, Lanes sZ, Lanes s, ref LmsPosterior posterior)
    {
        LmsPosterior means = default;
        for (int k = 0; k < nodes.Length; k++)
        {
            Lanes w = exponents[k];
            Lanes g = shrinkages[k];
            Lanes u = MultiplyAdd(scale, Splat(nodes[k].Node), centre);
            Lanes wu = w * u;
            Lanes c = MultiplyAdd(u, Splat(g1), Splat(g0));
            Lanes d = MultiplyAdd(u, Splat(g3), Splat(g2));
            Lanes ad = d * a;
            Lanes precision = MultiplyAdd(ad, d, Splat(aZ));
            Lanes yScore = MultiplyAdd(c, Splat(-a), s);
            Lanes zScore = MultiplyAdd(yScore, d, sZ);
            Lanes vz = g * v;
            Lanes ez = g * MultiplyAdd(zScore, Splat(v), u * b);
            Lanes r = yScore - ad * ez;
            Lanes rd = r * ez - ad * vz;
            Lanes p = zScore - precision * ez;
            Lanes ey = MultiplyAdd(r, Splat(psi), MultiplyAdd(ez, d, c));
            Lanes ddVz = d * d * vz;
            Lanes vy = MultiplyAdd(ddVz, Splat(h * h), Splat(h * psi));
            means.U += wu;
            means.UU = MultiplyAdd(wu, u, means.UU);
            means.Z = MultiplyAdd(w, ez, means.Z);
            means.ZZ = MultiplyAdd(w, MultiplyAdd(ez, ez, vz), means.ZZ);
            means.Y = MultiplyAdd(w, ey, means.Y);
            means.YY = MultiplyAdd(w, MultiplyAdd(ey, ey, vy), means.YY);
            means.R = MultiplyAdd(w, r, means.R);
            means.RU = MultiplyAdd(wu, r, means.RU);
            means.Rd = MultiplyAdd(w, rd, means.Rd);
            means.RdU = MultiplyAdd(wu, rd, means.RdU);
            means.RR = MultiplyAdd(w, MultiplyAdd(r, r, ddVz * (a * a)), means.RR);
            means.PU = MultiplyAdd(wu, p, means.PU);
            means.PP = MultiplyAdd(w, p * p - g * precision, means.PP);
        }
        posterior = means;
    }
}
