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

    /// <summary>g'B and B'G B, for the last gradient g in the means and G in the covariances.</summary>
    private readonly Matrix meanGradient;
    private readonly Matrix covarianceGradient;

    public ModelDerivatives(ImpliedMoments implied, Workspace workspace)
    {
        this.implied = implied;
        this.workspace = workspace;
        model = implied.Model;
        directions = new Direction[model.FirstDerivatives.Length];
        int width = 2 * model.Variables.Count;
        basis = workspace.Matrix(model.ObservedCount, width);
        scratch = workspace.Matrix(model.ObservedCount, width);
        meanGradient = workspace.Matrix(1, width);
        covarianceGradient = workspace.Matrix(width, width);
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
        model.Responses?.ScaleRows(implied, basis);
        for (int k = 0; k < directions.Length; k++)
        {
            (int slot, int free, Expression derivative) = model.FirstDerivatives[k];
            directions[k] = DirectionOf(model.Slots[slot], free, derivative.Evaluate(implied.Free));
        }
    }

    /// <summary>The chain rule, from a gradient in the means and, entry by entry, the covariances.</summary>
    public void AddGradient(Moments inMoments, Span<double> gradient)
    {
        model.Responses?.AddGradient(implied, inMoments, gradient, workspace);
        Products.Multiply(inMoments.Mean, basis, meanGradient);
        Products.Multiply(inMoments.Covariance, basis, scratch);
        Products.TransposeMultiply(basis, scratch, covarianceGradient);
        foreach (Direction direction in directions)
        {
            gradient[direction.Free] += DerivativeAlong(direction);
        }
    }

    /// <summary>Delta: the derivatives of the packed moments, a column for each free parameter.</summary>
    public Matrix Jacobian()
    {
        int size = model.ObservedCount;
        Matrix delta = workspace.Matrix(Moments.PackedLength(size) + model.ThresholdCount, model.FreeCount);
        foreach (Direction direction in directions)
        {
            if (direction is { OfMeans: 0, OfCovariances: 0 })
            {
                continue;
            }

            int rowStart = size;
            for (int i = 0; i < size; i++)
            {
                delta.At(i, direction.Free) += direction.OfMeans * basis.At(i, direction.U);
                double u = direction.OfCovariances * basis.At(i, direction.U);
                double v = direction.OfCovariances * basis.At(i, direction.V);
                if (u != 0 || v != 0)
                {
                    for (int j = i; j < size; j++)
                    {
                        delta.At(rowStart + j - i, direction.Free) +=
                            u * basis.At(j, direction.V) + v * basis.At(j, direction.U);
                    }
                }
                rowStart += size - i;
            }
        }
        model.Responses?.Complete(implied, delta);
        return delta;
    }

    /// <summary>The same derivatives in factors, which are far smaller than Delta.</summary>
    public DirectionFactors Factors()
    {
        var factors = new DirectionFactors(
            workspace.Matrix(model.ObservedCount, directions.Length),
            workspace.Matrix(model.ObservedCount, directions.Length),
            workspace.Matrix(1, directions.Length)
        );
        for (int k = 0; k < directions.Length; k++)
        {
            Direction direction = directions[k];
            factors.OfMeans[0, k] = direction.OfMeans;
            for (int i = 0; i < model.ObservedCount; i++)
            {
                factors.U.At(i, k) = basis.At(i, direction.U);
                factors.V.At(i, k) = direction.OfCovariances * basis.At(i, direction.V);
            }
        }
        return factors;
    }

    /// <summary>Sums a matrix over the columns of <see cref="Factors"/> into one over the free parameters.</summary>
    public Matrix Collect(Matrix ofDirections)
    {
        Matrix ofFree = workspace.Matrix(model.FreeCount, model.FreeCount);
        for (int a = 0; a < directions.Length; a++)
        {
            for (int b = 0; b < directions.Length; b++)
            {
                ofFree.At(directions[a].Free, directions[b].Free) += ofDirections.At(a, b);
            }
        }
        return ofFree;
    }

    /// <summary>
    /// Adds n dmu' K dmu + 2 dmu' K dSigma z + tr(dSigma K dSigma W), the second differential of a normal
    /// log-likelihood with precision K.
    /// </summary>
    public void AddNormalHessian(double n, Matrix precision, Matrix w, Matrix z, Matrix hessian)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix bk = Products.Sandwich(basis, precision, workspace);
        Matrix bw = Products.Sandwich(basis, w, workspace);
        Matrix bz = workspace.Matrix(1, basis.Columns);
        Products.AddProduct(1, z, basis, bz);
        Matrix combined = workspace.Matrix(3, basis.Columns);
        Matrix half = workspace.Matrix(hessian.Rows, hessian.Columns);
        for (int k = 0; k < directions.Length; k++)
        {
            // An entry is linear in the other slot's columns of B'K B and B'W B, so whole rows are combined first.
            Direction a = directions[k];
            double onKu = n * a.OfMeans + a.OfCovariances * bz.At(0, a.V);
            double onKv = a.OfCovariances * bz.At(0, a.U);
            for (int v = 0; v < bk.VectorsPerRow; v++)
            {
                combined.VectorAt(0, v) = bw.VectorAt(a.U, v) * a.OfCovariances;
                combined.VectorAt(1, v) = bw.VectorAt(a.V, v) * a.OfCovariances + bz.VectorAt(0, v) * a.OfMeans;
                combined.VectorAt(2, v) = bk.VectorAt(a.U, v) * onKu + bk.VectorAt(a.V, v) * onKv;
            }
            AddHalfRow(directions.AsSpan(0, k + 1), bk, combined, ref half.At(a.Free, 0));
        }
        AddWithTranspose(half, hessian);
    }

    /// <summary>
    /// Adds the term of the Hessian that comes from the moments' own second derivatives. Needs
    /// <see cref="AddGradient"/> first.
    /// </summary>
    public void AddSecondDerivatives(Matrix hessian)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix half = workspace.Matrix(hessian.Rows, hessian.Columns);
        foreach (Direction direction in directions)
        {
            if (IsPath(direction))
            {
                AddSecondDerivativesOfPath(direction, half.Row(direction.Free));
            }
        }
        AddWithTranspose(half, hessian);
        foreach ((int slot, int first, int second, Expression derivative) in model.SecondDerivatives)
        {
            Direction direction = DirectionOf(model.Slots[slot], first, derivative.Evaluate(implied.Free));
            hessian[first, second] += DerivativeAlong(direction);
        }
    }

    /// <summary>
    /// The entries of the last direction with all up to it. Its own is halved, as it will be doubled.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddHalfRow(ReadOnlySpan<Direction> upTo, Matrix bk, Matrix combined, ref double target)
    {
        Direction a = upTo[^1];
        ref double ku = ref bk.At(a.U, 0);
        ref double kv = ref bk.At(a.V, 0);
        ref double wu = ref combined.At(0, 0);
        ref double wv = ref combined.At(1, 0);
        ref double withMeans = ref combined.At(2, 0);
        double entry = 0;
        foreach (ref readonly Direction b in upTo)
        {
            nint u = b.U;
            nint v = b.V;
            double first =
                Unsafe.Add(ref kv, u) * Unsafe.Add(ref wu, v) + Unsafe.Add(ref kv, v) * Unsafe.Add(ref wu, u);
            double second =
                Unsafe.Add(ref ku, u) * Unsafe.Add(ref wv, v) + Unsafe.Add(ref ku, v) * Unsafe.Add(ref wv, u);
            entry = b.OfCovariances * (first + second) + b.OfMeans * Unsafe.Add(ref withMeans, u);
            Unsafe.Add(ref target, b.Free) += entry;
        }
        Unsafe.Add(ref target, a.Free) -= entry / 2;
    }

    private static void AddWithTranspose(Matrix half, Matrix target)
    {
        Vectors.AddScaled(target, 1, half);
        half.AddTransposeTo(target);
    }

    /// <summary>Only paths enter nonlinearly: dE = E[:, to] E[from, :].</summary>
    private void AddSecondDerivativesOfPath(Direction path, Span<double> target)
    {
        int all = model.Variables.Count;
        int from = path.V - all;
        Matrix effects = implied.Effects;
        Matrix covariances = implied.All.Covariance;
        double inMean = meanGradient.At(0, path.U);
        Span<double> inCovariances = covarianceGradient.Row(path.U);
        foreach (ref readonly Direction other in directions.AsSpan())
        {
            double effect = effects.At(other.U, from);
            double ofCovariances =
                other.V < all
                    ? 2 * (inCovariances[other.U] * effects.At(other.V, from) + inCovariances[other.V] * effect)
                    : inCovariances[other.U] * covariances.At(other.V - all, from)
                        + 2 * inCovariances[other.V] * effect;
            target[other.Free] +=
                path.OfCovariances * (other.OfCovariances * ofCovariances + other.OfMeans * inMean * effect);
        }
    }

    /// <summary>A path's v is a column of C, which is the second half of the basis.</summary>
    private bool IsPath(Direction direction) => direction.V >= model.Variables.Count;

    private double DerivativeAlong(Direction direction) =>
        2 * direction.OfCovariances * covarianceGradient.At(direction.U, direction.V)
        + direction.OfMeans * meanGradient.At(0, direction.U);

    private Direction DirectionOf(in Slot slot, int free, double weight) =>
        slot.Kind switch
        {
            TermKind.Threshold or TermKind.Scaling => new(free, slot.Row, slot.Row, 0, 0),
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

    /// <summary>How one free parameter moves the moments through one slot: the columns u and v, and s and c.</summary>
    private readonly record struct Direction(int Free, int U, int V, double OfCovariances, double OfMeans);
}
