using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Sim.Numerics.Vectors;

namespace Sim.Estimators.Interaction;

/// <summary>What one quadrature node needs within one pattern. The letters are those of docs/methods.md.</summary>
internal readonly record struct LmsNode(
    double K,
    double U,
    double C,
    double D,
    double MinusAcd,
    double Gm,
    double Gv,
    double HalfGv,
    double MinusAc,
    double MinusAd,
    double MinusAdVz,
    double AadVz,
    double MinusP,
    double MinusGp,
    double Vy
);

/// <summary>
/// The inner loop of LMS: the sum over the nodes, for eight cases at once. The letters are those of docs/methods.md,
/// where <c>zScore</c> is R.
/// </summary>
internal static class LmsNodes
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Integrate(
        ReadOnlySpan<LmsNode> nodes,
        ReadOnlySpan<Lanes> scores,
        double psi,
        Span<Lanes> weights,
        ref LmsPosterior posterior
    )
    {
        Lanes sX = scores[0];
        Lanes sZ = scores[1];
        Lanes s = scores[2];
        Lanes largest = Splat(double.MinValue);
        Lanes total = Lanes.Zero;
        weights = weights[..nodes.Length];
        for (int k = 0; k < nodes.Length; k++)
        {
            ref readonly LmsNode node = ref nodes[k];
            Lanes zScore = MultiplyAdd(s, Splat(node.D), sZ + Splat(node.MinusAcd));
            Lanes linear = MultiplyAdd(s, Splat(node.C), MultiplyAdd(sX, Splat(node.U), Splat(node.K)));
            Lanes exponent = MultiplyAdd(zScore, MultiplyAdd(zScore, Splat(node.HalfGv), Splat(node.Gm)), linear);
            weights[k] = exponent;
            largest = Vector512.MaxNative(largest, exponent);
        }
        foreach (ref Lanes weight in weights)
        {
            Lanes scaled = ExpOfNegative(weight - largest);
            weight = scaled;
            total += scaled;
        }
        posterior.Largest = largest;
        posterior.Total = total;
        Average(nodes, scores, psi, weights, ref posterior);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Average(
        ReadOnlySpan<LmsNode> nodes,
        ReadOnlySpan<Lanes> scores,
        double psi,
        ReadOnlySpan<Lanes> weights,
        ref LmsPosterior posterior
    )
    {
        Lanes sZ = scores[1];
        Lanes s = scores[2];
        Lanes residualVariance = Splat(psi);
        Lanes share = Lanes.One / posterior.Total;
        Lanes u = default;
        Lanes uu = default;
        Lanes z = default;
        Lanes zz = default;
        Lanes y = default;
        Lanes yy = default;
        Lanes r = default;
        Lanes ru = default;
        Lanes rd = default;
        Lanes rdu = default;
        Lanes rr = default;
        Lanes pu = default;
        Lanes pp = default;
        weights = weights[..nodes.Length];
        for (int k = 0; k < nodes.Length; k++)
        {
            ref readonly LmsNode node = ref nodes[k];
            Lanes w = weights[k];
            Lanes uk = Splat(node.U);
            Lanes wu = w * uk;
            Lanes d = Splat(node.D);
            Lanes vz = Splat(node.Gv);
            Lanes zScore = MultiplyAdd(s, d, sZ + Splat(node.MinusAcd));
            Lanes ez = MultiplyAdd(zScore, vz, Splat(node.Gm));
            Lanes rk = MultiplyAdd(ez, Splat(node.MinusAd), s + Splat(node.MinusAc));
            Lanes rdk = MultiplyAdd(rk, ez, Splat(node.MinusAdVz));
            Lanes p = MultiplyAdd(ez, Splat(node.MinusP), zScore);
            Lanes ey = MultiplyAdd(rk, residualVariance, MultiplyAdd(ez, d, Splat(node.C)));
            u += wu;
            uu = MultiplyAdd(wu, uk, uu);
            z = MultiplyAdd(w, ez, z);
            zz = MultiplyAdd(w, MultiplyAdd(ez, ez, vz), zz);
            y = MultiplyAdd(w, ey, y);
            yy = MultiplyAdd(w, MultiplyAdd(ey, ey, Splat(node.Vy)), yy);
            r = MultiplyAdd(w, rk, r);
            ru = MultiplyAdd(wu, rk, ru);
            rd = MultiplyAdd(w, rdk, rd);
            rdu = MultiplyAdd(wu, rdk, rdu);
            rr = MultiplyAdd(w, MultiplyAdd(rk, rk, Splat(node.AadVz)), rr);
            pu = MultiplyAdd(wu, p, pu);
            pp = MultiplyAdd(w, MultiplyAdd(p, p, Splat(node.MinusGp)), pp);
        }
        posterior.U = u * share;
        posterior.UU = uu * share;
        posterior.Z = z * share;
        posterior.ZZ = zz * share;
        posterior.Y = y * share;
        posterior.YY = yy * share;
        posterior.R = r * share;
        posterior.RU = ru * share;
        posterior.Rd = rd * share;
        posterior.RdU = rdu * share;
        posterior.RR = rr * share;
        posterior.PU = pu * share;
        posterior.PP = pp * share;
    }
}
