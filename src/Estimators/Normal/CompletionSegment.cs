using System.Runtime.CompilerServices;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>
/// The E-step for some patterns. With the precision matrix K, the missing values have covariance K_mm^-1, and their mean
/// lies -K_mm^-1 K_m. r from the values that stand in for them in the residuals r. So a pattern costs an inverse only
/// as large as its number of missing values.
/// </summary>
internal sealed class CompletionSegment
{
    /// <summary>The multiply-adds that make a segment worth its own sums.</summary>
    private const double WorkInSegment = 2e6;

    private const int MostSegments = 16;

    private readonly PatternRows data;
    private readonly Completion completion;
    private readonly ArraySegment<Pattern> patterns;
    private readonly int firstHole;
    private readonly int holeCount;
    private readonly HoleProducts products;
    private readonly LaneInverses inverses;
    private readonly Matrix blockSpace;
    private readonly Matrix scores;

    /// <summary>For each hole, its entry of K x and then its expectation.</summary>
    private readonly Matrix expected;

    private CompletionSegment(PatternRows data, Completion completion, Range range, Workspace workspace)
    {
        this.data = data;
        this.completion = completion;
        patterns = new ArraySegment<Pattern>(data.Patterns)[range];
        firstHole = patterns.Count == 0 ? 0 : patterns[0].FirstHole;
        int mostMissing = 0;
        foreach (Pattern pattern in patterns)
        {
            holeCount += pattern.RowCount * pattern.MissingCount;
            mostMissing = Math.Max(mostMissing, pattern.MissingCount);
        }
        blockSpace = workspace.Matrix(mostMissing, mostMissing);
        scores = workspace.Matrix(1, mostMissing);
        inverses = new LaneInverses(mostMissing, workspace);
        products = new HoleProducts(data.Holes.Slice(firstHole, holeCount), data.Size);
        expected = workspace.Matrix(1, products.Length);
        Sums = Moments.Zero(data.Size, workspace);
    }

    /// <summary>The weighted sums of Y, and G with half of the conditional covariances added.</summary>
    public Moments Sums { get; }

    /// <summary>Whether every block of the precision matrix was positive definite.</summary>
    public bool IsPositive { get; private set; }

    /// <summary>The sum over cases of ln |K_mm|.</summary>
    public double LogDeterminants { get; private set; }

    /// <summary>Segments of about equal work. Their number depends on the data alone.</summary>
    public static CompletionSegment[] Divide(PatternRows data, Completion completion, Workspace workspace)
    {
        double total = 0;
        foreach (Pattern pattern in data.Patterns)
        {
            total += WorkOf(pattern, data.Size);
        }
        double share = Math.Max(WorkInSegment, total / MostSegments);
        List<CompletionSegment> segments = [];
        int first = 0;
        double work = 0;
        for (int g = 0; g < data.Patterns.Length - 1; g++)
        {
            work += WorkOf(data.Patterns[g], data.Size);
            if (work >= share)
            {
                segments.Add(new CompletionSegment(data, completion, first..(g + 1), workspace));
                first = g + 1;
                work = 0;
            }
        }
        segments.Add(new CompletionSegment(data, completion, first.., workspace));
        return [.. segments];
    }

    public void Complete(bool wantsLikelihood)
    {
        Sums.Mean.Clear();
        Sums.Covariance.Clear();
        LogDeterminants = 0;
        IsPositive = true;
        products.Dot(data.Values, completion.Precision, expected, Cores.One);

        // The patterns come by their number of missing values, so neighbours pad each other little.
        for (int end = patterns.Count; end > 0 && IsPositive; end -= Matrix.LaneCount)
        {
            IsPositive = TryComplete(patterns.AsSpan()[Math.Max(0, end - Matrix.LaneCount)..end], wantsLikelihood);
        }
        products.Add(completion.Halfway, expected, Sums.Covariance, Cores.One);
    }

    private static double WorkOf(Pattern pattern, int size)
    {
        double missing = pattern.MissingCount;
        return missing * (missing * missing + 2.0 * pattern.RowCount * size);
    }

    private bool TryComplete(ReadOnlySpan<Pattern> group, bool wantsLikelihood)
    {
        inverses.Reset(group[^1].MissingCount);
        for (int lane = 0; lane < group.Length; lane++)
        {
            inverses.Load(lane, completion.Precision, data.Missing(group[lane]));
        }
        if (!inverses.TryInvert())
        {
            return false;
        }
        for (int lane = 0; lane < group.Length; lane++)
        {
            ref readonly Pattern pattern = ref group[lane];
            ReadOnlySpan<int> missing = data.Missing(pattern);
            Matrix block = blockSpace.Reshape(missing.Length, missing.Length);
            inverses.CopyTo(lane, block);
            if (wantsLikelihood)
            {
                LogDeterminants += pattern.Cases * inverses.LogDeterminant(lane);
            }
            AddCovariances(pattern.Cases, missing, block);
            CompleteRows(pattern, missing, block);
        }
        return true;
    }

    /// <summary>One triangle with half of the diagonal, since the transpose of G is added too.</summary>
    private void AddCovariances(double cases, ReadOnlySpan<int> missing, Matrix block)
    {
        Matrix half = Sums.Covariance;
        for (int a = 0; a < missing.Length; a++)
        {
            ref double target = ref half.At(missing[a], 0);
            ref double source = ref block.At(a, 0);
            for (int b = 0; b < a; b++)
            {
                Unsafe.Add(ref target, missing[b]) += cases * Unsafe.Add(ref source, b);
            }
            Unsafe.Add(ref target, missing[a]) += cases / 2 * Unsafe.Add(ref source, a);
        }
    }

    private void CompleteRows(in Pattern pattern, ReadOnlySpan<int> missing, Matrix block)
    {
        ref double ofCentre = ref completion.PrecisionTimesCentre.At(0, 0);
        ref double weights = ref data.Weights.At(0, pattern.FirstRow);
        ref double sums = ref Sums.Mean.At(0, 0);
        ref double holes = ref expected.At(0, pattern.FirstHole - firstHole);
        ref double halfway = ref completion.Halfway.At(pattern.FirstRow, 0);
        ref double covariances = ref block.At(0, 0);
        ref double score = ref scores.At(0, 0);
        nint stride = completion.Halfway.Stride;
        for (int i = 0; i < pattern.RowCount; i++)
        {
            double weight = Unsafe.Add(ref weights, i);
            for (int b = 0; b < missing.Length; b++)
            {
                Unsafe.Add(ref score, b) = weight * Unsafe.Add(ref ofCentre, missing[b]) - Unsafe.Add(ref holes, b);
            }
            for (int a = 0; a < missing.Length; a++)
            {
                ref double row = ref Unsafe.Add(ref covariances, a * block.Stride);
                double value = 0;
                for (nint b = 0; b < missing.Length; b++)
                {
                    value += Unsafe.Add(ref row, b) * Unsafe.Add(ref score, b);
                }
                Unsafe.Add(ref holes, a) = value;
                Unsafe.Add(ref halfway, i * stride + missing[a]) = value / 2;
                Unsafe.Add(ref sums, missing[a]) += weight * value;
            }
            holes = ref Unsafe.Add(ref holes, missing.Length);
        }
    }
}
