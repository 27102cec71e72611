using System.Runtime.CompilerServices;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>
/// The information in incomplete normal data (Savalei, 2010), in the terms of <see cref="PatternSums"/>. A pattern adds
/// K_ab X_cd for two coefficients, K E_s Z for the coefficients by covariance s, and tr(E_s K E_u W) for s by u.
/// </summary>
internal static class SaturatedInformation
{
    public static void CheckSize(int variables, Place place)
    {
        if (variables > Limits.VariablesWithObservedInformation)
        {
            throw place.Fault(
                $"this method takes at most {Limits.VariablesWithObservedInformation} variables, "
                    + $"and there are {variables}. Use an imputation method."
            );
        }
    }

    /// <summary>The upper triangle, at the point of the last E-step.</summary>
    public static Matrix Upper(Expectation step, Conditioning model, bool observed, Workspace workspace)
    {
        Matrix information = workspace.Matrix(model.Parameters, model.Parameters);
        using Workspace.Mark scope = workspace.Scope();
        var sums = new PatternSums(step, model, observed, workspace);
        Span<int> pairOf = PackedPairs.Number(model.Outcomes.Length, workspace);
        PickCoefficients(sums.WithX, model, pairOf, PackedPairs.Number(model.Regressors, workspace), information);
        PickMixed(sums.WithZ, model, pairOf, information);
        PickCovariances(sums.WithW, model, pairOf, information);
        return information;
    }

    /// <summary>The expected information of one complete case: lavaan's normal-theory weight matrix.</summary>
    public static Matrix OfOneCase(Matrix precision, Workspace workspace)
    {
        int size = precision.Rows;
        Matrix weight = workspace.Matrix(Moments.PackedLength(size), Moments.PackedLength(size));
        int row = size;
        for (int a = 0; a < size; a++)
        {
            Span<double> ka = precision.Row(a);
            ka.CopyTo(weight.Row(a));
            for (int b = a; b < size; b++)
            {
                Span<double> kb = precision.Row(b);
                Span<double> target = weight.Row(row);
                int column = size;
                for (int c = 0; c < size; c++)
                {
                    for (int d = c; d < size; d++)
                    {
                        target[column] = (ka[c] * kb[d] + ka[d] * kb[c]) * Half(a, b) * Half(c, d);
                        column++;
                    }
                }
                row++;
            }
        }
        return weight;
    }

    private static double Half(int a, int b) => a == b ? 0.5 : 1;

    private static void PickCoefficients(
        Matrix withX,
        Conditioning model,
        ReadOnlySpan<int> pairOf,
        ReadOnlySpan<int> regressorPairOf,
        Matrix information
    )
    {
        int size = model.Outcomes.Length;
        int regressors = model.Regressors;
        for (int a = 0; a < size; a++)
        {
            for (int c = 0; c < regressors; c++)
            {
                ReadOnlySpan<int> withC = regressorPairOf.Slice(c * regressors, regressors);
                for (int b = a; b < size; b++)
                {
                    ref double source = ref withX.At(pairOf[a * size + b], 0);
                    ref double target = ref information.At(a * regressors + c, b * regressors);
                    for (int d = 0; d < withC.Length; d++)
                    {
                        Unsafe.Add(ref target, d) = Unsafe.Add(ref source, withC[d]);
                    }
                }
            }
        }
    }

    private static void PickMixed(Matrix withZ, Conditioning model, ReadOnlySpan<int> pairOf, Matrix information)
    {
        int size = model.Outcomes.Length;
        int regressors = model.Regressors;
        nint stride = information.Stride;
        for (int a = 0; a < size; a++)
        {
            ReadOnlySpan<int> withA = pairOf.Slice(a * size, size);
            int column = model.Coefficients;
            for (int b = 0; b < size; b++)
            {
                for (int d = b; d < size; d++)
                {
                    ref double first = ref withZ.At(withA[b], d * regressors);
                    ref double second = ref withZ.At(withA[d], b * regressors);
                    ref double target = ref information.At(a * regressors, column);
                    double half = Half(b, d);
                    for (nint c = 0; c < regressors; c++)
                    {
                        Unsafe.Add(ref target, c * stride) =
                            half * (Unsafe.Add(ref first, c) + Unsafe.Add(ref second, c));
                    }
                    column++;
                }
            }
        }
    }

    private static void PickCovariances(Matrix withW, Conditioning model, ReadOnlySpan<int> pairOf, Matrix information)
    {
        int size = model.Outcomes.Length;
        int first = model.Coefficients;
        for (int a = 0; a < size; a++)
        {
            ReadOnlySpan<int> withA = pairOf.Slice(a * size, size);
            for (int b = a; b < size; b++)
            {
                ReadOnlySpan<int> withB = pairOf.Slice(b * size, size);
                double half = Half(a, b);
                for (int c = a; c < size; c++)
                {
                    ref double ac = ref withW.At(withA[c], 0);
                    ref double bc = ref withW.At(withB[c], 0);
                    ref double target = ref information.At(first + withA[b], first + pairOf[c * size + c]);
                    for (int d = c; d < size; d++)
                    {
                        Unsafe.Add(ref target, d - c) =
                            half * (Unsafe.Add(ref ac, withB[d]) + Unsafe.Add(ref bc, withA[d]));
                    }
                    target /= 2;
                }
            }
        }
    }
}
