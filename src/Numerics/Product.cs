namespace Sim.Numerics;

/// <summary>C[i, :] += alpha sum_k a[i RowStep + k InnerStep] B[k, :], for an A that is passed beside it.</summary>
internal readonly struct Product(double alpha, int rowStep, int innerStep, Matrix b, Matrix c)
{
    public readonly double Alpha = alpha;
    public readonly int RowStep = rowStep;
    public readonly int InnerStep = innerStep;
    public readonly Matrix B = b;
    public readonly Matrix C = c;

    /// <summary>The columns before this one, a multiple of eight, are left alone.</summary>
    public int FirstColumn { get; init; }

    /// <summary>What lies below the diagonal is then unspecified.</summary>
    public bool IsUpperOnly { get; init; }
}
