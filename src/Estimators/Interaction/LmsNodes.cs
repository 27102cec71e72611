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

/// <summary>The log of each case's sum over the nodes, and its posterior means over them. Eight cases, one in each lane.</summary>
internal struct LmsPosterior
{
    public Lanes Largest,
        Total,
        U,
        UU,
        Z,
        ZZ,
        Y,
        YY,
        R,
        RU,
        Rd,
        RdU,
        RR,
        PU,
        PP;
}

/// <summary>The inner loop of LMS: the sum over the nodes, for eight cases at once.</summary>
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
        Lanes sX = scores[0],
            sZ = scores[1],
            s = scores[2],
            largest = Splat(double.MinValue),
            total = Lanes.Zero;
        weights = weights[..nodes.Length];
        for (int k = 0; k < nodes.Length; k++)
        {
            ref readonly LmsNode node = ref nodes[k];
            Lanes big = MultiplyAdd(s, Splat(node.D), sZ + Splat(node.MinusAcd));
            Lanes linear = MultiplyAdd(s, Splat(node.C), MultiplyAdd(sX, Splat(node.U), Splat(node.K)));
            largest = Vector512.MaxNative(
                largest,
                weights[k] = MultiplyAdd(big, MultiplyAdd(big, Splat(node.HalfGv), Splat(node.Gm)), linear)
            );
        }
        foreach (ref Lanes weight in weights)
        {
            total += weight = ExpOfNegative(weight - largest);
        }
        (posterior.Largest, posterior.Total) = (largest, total);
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
        Lanes sZ = scores[1],
            s = scores[2],
            residual = Splat(psi),
            share = Lanes.One / posterior.Total;
        Lanes u = default,
            uu = default,
            z = default,
            zz = default,
            y = default,
            yy = default;
        Lanes r = default,
            ru = default,
            rd = default,
            rdu = default,
            rr = default,
            pu = default,
            pp = default;
        weights = weights[..nodes.Length];
        for (int k = 0; k < nodes.Length; k++)
        {
            ref readonly LmsNode node = ref nodes[k];
            Lanes w = weights[k],
                at = Splat(node.U),
                wu = w * at,
                d = Splat(node.D),
                vz = Splat(node.Gv);
            Lanes big = MultiplyAdd(s, d, sZ + Splat(node.MinusAcd)),
                ez = MultiplyAdd(big, vz, Splat(node.Gm));
            Lanes rk = MultiplyAdd(ez, Splat(node.MinusAd), s + Splat(node.MinusAc)),
                rdk = MultiplyAdd(rk, ez, Splat(node.MinusAdVz));
            Lanes p = MultiplyAdd(ez, Splat(node.MinusP), big),
                ey = MultiplyAdd(rk, residual, MultiplyAdd(ez, d, Splat(node.C)));
            u += wu;
            uu = MultiplyAdd(wu, at, uu);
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
        (posterior.U, posterior.UU, posterior.Z, posterior.ZZ, posterior.Y, posterior.YY) = (
            u * share,
            uu * share,
            z * share,
            zz * share,
            y * share,
            yy * share
        );
        (posterior.R, posterior.RU, posterior.Rd, posterior.RdU) = (r * share, ru * share, rd * share, rdu * share);
        (posterior.RR, posterior.PU, posterior.PP) = (rr * share, pu * share, pp * share);
    }
}
