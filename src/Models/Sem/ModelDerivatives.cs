using System.Runtime.CompilerServices;
using Sim.Models.Data;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Models.Sem;

/// <summary>
/// Exact derivatives of the implied moments. Each slot moves the covariances by s (u v' + v u') and the means by c u,
/// where u and v are columns of the basis B = [E | C] (observed rows only). Every sum over moments is therefore a few
/// look-ups in a product B'M B, and no Kronecker product is formed.
/// </summary>
internal sealed class ModelDerivatives
{
    private readonly ImpliedMoments implied;
    private readonly SemModel model;
    private readonly Workspace workspace;
    private readonly Direction[] directions;
    private readonly Matrix basis;
    private readonly Matrix scratch;
    private readonly Matrix meanPull;
    private readonly Matrix covariancePull;

    public ModelDerivatives(ImpliedMoments implied, Workspace workspace)
    {
        (this.implied, this.workspace, model) = (implied, workspace, implied.Model);
        int width = 2 * model.Variables.Count;
        directions = new Direction[model.Slopes.Length];
        (basis, scratch) = (workspace.Matrix(model.ObservedCount, width), workspace.Matrix(model.ObservedCount, width));
        (meanPull, covariancePull) = (workspace.Matrix(1, width), workspace.Matrix(width, width));
    }

    /// <summary>Follows the implied moments to their current point. The other members need this first.</summary>
    public void Update()
    {
        int all = model.Variables.Count;
        for (int i = 0; i < model.ObservedCount; i++)
        {
            Span<double> row = basis.Row(i);
            for (int j = 0; j < all; j++)
            {
                row[j] = implied.Effects.At(j, i);
            }
            implied.All.Covariance.Row(i).CopyTo(row[all..]);
        }
        for (int k = 0; k < directions.Length; k++)
        {
            Slope slope = model.Slopes[k];
            directions[k] = DirectionOf(model.Slots[slope.Slot], slope.Free, slope.Value.Evaluate(implied.Free));
        }
    }

    /// <summary>The chain rule, from a function's derivatives in the means and (entry by entry) the covariances.</summary>
    public void Gradient(Moments pull, Span<double> gradient)
    {
        Products.Multiply(pull.Mean, basis, meanPull);
        Products.Multiply(pull.Covariance, basis, scratch);
        Products.TransposeMultiply(basis, scratch, covariancePull);
        gradient.Clear();
        foreach (Direction direction in directions)
        {
            gradient[direction.Free] += Pull(direction);
        }
    }

    /// <summary>Delta: the derivatives of the packed moments, a column for each free parameter.</summary>
    public Matrix Jacobian()
    {
        int size = model.ObservedCount;
        Matrix delta = workspace.Matrix(Moments.PackedLength(size), model.FreeCount);
        foreach (Direction d in directions)
        {
            for (int i = 0, at = size; i < size; i++)
            {
                double u = basis.At(i, d.U),
                    v = basis.At(i, d.V);
                delta.At(i, d.Free) += d.Mean * u;
                (u, v) = (d.Spread * u, d.Spread * v);
                if (u == 0 && v == 0)
                {
                    at += size - i;
                    continue;
                }
                for (int j = i; j < size; j++, at++)
                {
                    delta.At(at, d.Free) += u * basis.At(j, d.V) + v * basis.At(j, d.U);
                }
            }
        }
        return delta;
    }

    /// <summary>
    /// Adds n dmu' K dmu + 2 dmu' K dSigma z + tr(dSigma K dSigma W), the second differential of a normal
    /// log-likelihood with precision K.
    /// </summary>
    public void AddNormalCurvature(double n, Matrix precision, Matrix w, Matrix z, Matrix curvature)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix bk = Products.Sandwich(basis, precision, workspace),
            bw = Products.Sandwich(basis, w, workspace);
        Matrix bz = workspace.Matrix(1, basis.Columns),
            combined = workspace.Matrix(3, basis.Columns),
            half = workspace.Matrix(curvature.Rows, curvature.Columns);
        Products.AddProduct(1, z, basis, bz);
        for (int s = 0; s < directions.Length; s++)
        {
            // The entry is linear in the other slot's columns of B'K B and B'W B, so whole rows are combined first.
            Direction a = directions[s];
            for (int v = 0; v < bk.VectorsPerRow; v++)
            {
                Lanes ku = bk.VectorAt(a.U, v),
                    kv = bk.VectorAt(a.V, v);
                combined.VectorAt(0, v) = bw.VectorAt(a.U, v) * a.Spread;
                combined.VectorAt(1, v) = bw.VectorAt(a.V, v) * a.Spread + bz.VectorAt(0, v) * a.Mean;
                combined.VectorAt(2, v) =
                    ku * (n * a.Mean + a.Spread * bz.At(0, a.V)) + kv * (a.Spread * bz.At(0, a.U));
            }
            ref double firstK = ref bk.At(a.V, 0),
                secondK = ref bk.At(a.U, 0),
                target = ref half.At(a.Free, 0);
            ref double firstW = ref combined.At(0, 0),
                secondW = ref combined.At(1, 0),
                ofMeans = ref combined.At(2, 0);
            double value = 0;
            foreach (ref readonly Direction b in directions.AsSpan(0, s + 1))
            {
                nint u = b.U,
                    v = b.V;
                double spread =
                    Unsafe.Add(ref firstK, u) * Unsafe.Add(ref firstW, v)
                    + Unsafe.Add(ref firstK, v) * Unsafe.Add(ref firstW, u)
                    + (
                        Unsafe.Add(ref secondK, u) * Unsafe.Add(ref secondW, v)
                        + Unsafe.Add(ref secondK, v) * Unsafe.Add(ref secondW, u)
                    );
                Unsafe.Add(ref target, b.Free) += value = b.Spread * spread + b.Mean * Unsafe.Add(ref ofMeans, u);
            }
            Unsafe.Add(ref target, a.Free) -= value / 2;
        }
        AddWithTranspose(half, curvature);
    }

    /// <summary>Adds the part of the Hessian that comes from the moments' own second derivatives. Needs <see cref="Gradient"/> first.</summary>
    public void AddModelCurvature(Matrix curvature)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix half = workspace.Matrix(curvature.Rows, curvature.Columns),
            e = implied.Effects,
            c = implied.All.Covariance;
        int all = model.Variables.Count;
        Span<double> h = meanPull.Row(0);

        // Only paths enter nonlinearly: dE = E[:, i] E[j, :] for the path to i from j.
        foreach (Direction path in directions)
        {
            if (path.V < all)
            {
                continue;
            }
            int i = path.U,
                j = path.V - all;
            Span<double> pulled = covariancePull.Row(i),
                target = half.Row(path.Free);
            foreach (ref readonly Direction other in directions.AsSpan())
            {
                int k = other.U;
                double reach = e.At(k, j);
                double spread =
                    other.V < all
                        ? 2 * (pulled[k] * e.At(other.V, j) + pulled[other.V] * reach)
                        : pulled[k] * c.At(other.V - all, j) + 2 * pulled[other.V] * reach;
                target[other.Free] += path.Spread * (other.Spread * spread + other.Mean * h[i] * reach);
            }
        }
        AddWithTranspose(half, curvature);
        foreach (Bend bend in model.Bends)
        {
            curvature[bend.First, bend.Second] += Pull(
                DirectionOf(model.Slots[bend.Slot], 0, bend.Value.Evaluate(implied.Free))
            );
        }
    }

    private static void AddWithTranspose(Matrix half, Matrix target)
    {
        Vectors.AddScaled(target, 1, half);
        half.AddTransposeTo(target);
    }

    private double Pull(Direction d) => 2 * d.Spread * covariancePull.At(d.U, d.V) + d.Mean * meanPull.At(0, d.U);

    private Direction DirectionOf(in Slot slot, int free, double weight) =>
        slot.Kind switch
        {
            TermKind.Intercept => new(free, slot.Row, slot.Row, 0, weight),
            TermKind.Covariance => new(free, slot.Row, slot.Column, slot.IsVariance ? weight / 2 : weight, 0),
            _ => new(
                free,
                slot.Row,
                model.Variables.Count + slot.Column,
                weight,
                weight * implied.All.Mean[0, slot.Column]
            ),
        };

    private readonly record struct Direction(int Free, int U, int V, double Spread, double Mean);
}
