using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sim.Estimators.Normal;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;
using static Sim.Estimators.Interaction.LmsModel;
using static Sim.Numerics.Vectors;

namespace Sim.Estimators.Interaction;

/// <summary>
/// The likelihood of latent moderated structural equations (Klein and Moosbrugger, 2000) and its exact gradient. Given X, the
/// other factors integrate out in closed form, so no matrix is needed. docs/methods.md has the formulas and their letters.
/// </summary>
internal sealed class LmsLikelihood : IGradientObjective
{
    /// <summary>A unique variance below this share of its indicator's variance has been driven to 0.</summary>
    private const double SmallestUniqueShare = 1e-4;

    private readonly LmsModel model;
    private readonly MissingPatterns patterns;
    private readonly ColumnSummary summary;
    private readonly Workspace workspace;

    /// <summary>A row for each eight cases of one pattern: their centred values, 0 where missing, and then 1 for each real case.</summary>
    private readonly LaneTable blocks;

    public LmsLikelihood(LmsModel model, Matrix data, PatternRows rows, Workspace workspace)
    {
        (this.model, patterns, summary, this.workspace) = (model, rows.Source, rows.Summary, workspace);
        blocks = new LaneTable(data.Rows / Matrix.LaneCount + patterns.Count, data.Columns + 1, workspace);
        for (int g = 0, first = 0; g < patterns.Count; first += BlockCount(g++))
        {
            ReadOnlySpan<int> cases = patterns.Rows(g);
            for (int i = 0; i < cases.Length; i++)
            {
                (int block, int lane) = Math.DivRem(i, Matrix.LaneCount);
                for (int j = 0; j < data.Columns; j++)
                {
                    double value = data.At(cases[i], j) - summary.Mean.At(0, j);
                    Lane(ref blocks[first + block, j], lane) = double.IsNaN(value) ? 0 : value;
                }
                Lane(ref blocks[first + block, data.Columns], lane) = 1;
            }
        }
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => Evaluate(x, gradient, null);

    public bool HasDiverged(ReadOnlySpan<double> x)
    {
        for (int j = 0; j < model.FactorOf.Length; j++)
        {
            if (
                model.Natural[model.FactorOf[j] == LmsModel.Outcome ? Psi : Unique(j)] is not Constant and var variance
                && variance.Evaluate(x) < SmallestUniqueShare * summary.Variance[j]
            )
            {
                return true;
            }
        }
        return false;
    }

    /// <summary>The sum of the outer products of the cases' gradients, which estimates the information; null outside the domain.</summary>
    public Matrix? OuterProducts(ReadOnlySpan<double> x)
    {
        int size = model.Natural.Length;
        var byLane = new LaneTable(size, size, workspace);
        if (!double.IsFinite(Evaluate(x, workspace.Doubles(x.Length), byLane)))
        {
            return null;
        }
        Matrix natural = workspace.Matrix(size, size),
            chain = workspace.Matrix(size, x.Length);
        for (int a = 0; a < size; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                natural[a, b] = natural[b, a] = Vector512.Sum(byLane[a, b]);
            }
        }
        foreach (FirstDerivative slope in model.FirstDerivatives)
        {
            chain[slope.Slot, slope.Free] = slope.Value.Evaluate(x);
        }
        return Products.Sandwich(chain, natural, workspace);
    }

    private int BlockCount(int pattern) => Matrix.Padded(patterns.Rows(pattern).Length) / Matrix.LaneCount;

    private double Evaluate(ReadOnlySpan<double> x, Span<double> gradient, LaneTable? outer)
    {
        using Workspace.Mark scope = workspace.Scope();
        Span<double> natural = workspace.Doubles(model.Natural.Length);
        for (int k = 0; k < natural.Length; k++)
        {
            natural[k] = model.Natural[k].Evaluate(x);
        }

        // For the outer products, each block's gradients get a row of their own; otherwise they all add into one.
        var scores = new LaneTable(outer is null ? 1 : blocks.Rows, natural.Length, workspace);
        var terms = new LmsPattern(model, natural, summary.Mean.Row(0), workspace);
        double logLikelihood = 0;
        for (int g = 0, first = 0; g < patterns.Count; first += BlockCount(g++))
        {
            if (!terms.TrySet(patterns.Missing(g)))
            {
                return double.PositiveInfinity;
            }
            logLikelihood += patterns.Rows(g).Length * terms.Constant + AddBlocks(terms, first, BlockCount(g), scores);
        }
        gradient.Clear();
        foreach (FirstDerivative slope in model.FirstDerivatives)
        {
            gradient[slope.Free] -= slope.Value.Evaluate(x) * Vector512.Sum(scores[0, slope.Slot]);
        }
        if (outer is LaneTable products)
        {
            scores.AddCrossProducts(1, [.. Enumerable.Range(0, scores.Rows)], [], products);
        }
        return double.IsFinite(logLikelihood) ? -logLikelihood : double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddBlocks(in LmsPattern terms, int first, int count, LaneTable scores)
    {
        using Workspace.Mark scope = workspace.Scope();
        Span<Lanes> weights = workspace.Span<Lanes>(terms.Nodes.Length),
            sums = workspace.Span<Lanes>(3),
            means = workspace.Span<Lanes>(3),
            squares = workspace.Span<Lanes>(3);
        ReadOnlySpan<double> natural = terms.Natural;
        double b = natural[CovXZ] / natural[VarX],
            perVarX = 1 / natural[VarX];
        Lanes logLikelihood = Lanes.Zero,
            product = Lanes.One;
        LmsPosterior post = default;
        for (int block = first; block < first + count; block++)
        {
            Span<Lanes> values = blocks.Row(block),
                score = scores.Row(scores.Rows == 1 ? 0 : block);
            Lanes real = values[^1],
                q = sums[0] = sums[1] = sums[2] = Lanes.Zero;
            foreach (ref readonly LmsIndicator item in terms.Indicators)
            {
                Lanes e = values[item.Variable] - Splat(item.Intercept),
                    scaled = e * item.Precision;
                (sums[item.Factor], q) = (
                    MultiplyAdd(scaled, Splat(item.Loading), sums[item.Factor]),
                    MultiplyAdd(scaled, e, q)
                );
            }
            Lanes outcome = terms.OutcomeColumn < 0 ? sums[2] : values[terms.OutcomeColumn];
            sums[2] = outcome * terms.OutcomeWeight;
            LmsNodes.Integrate(terms.Nodes, sums, natural[Psi], weights, ref post);
            logLikelihood = MultiplyAdd(
                real,
                MultiplyAdd(outcome * outcome, Splat(terms.OutcomeSquare), post.Largest - q * 0.5),
                logLikelihood
            );

            // Each total lies between 1 and the number of nodes, so many can share one logarithm.
            product *= MultiplyAdd(real, post.Total - Lanes.One, Lanes.One);
            if (block % 64 == 63 || block == first + count - 1)
            {
                (logLikelihood, product) = (logLikelihood + Vector512.Log(product), Lanes.One);
            }
            Lanes du =
                    sums[0] * post.U
                    - post.UU * terms.PrecisionOfX
                    + post.RU * natural[G1]
                    + post.RdU * natural[G3]
                    + post.PU * b,
                dv = post.PP * 0.5,
                db = post.PU * perVarX;
            Add(ref score[VarX], real, du * (perVarX / 2) - db * b + dv * (b * b));
            Add(ref score[CovXZ], real, db - dv * (2 * b));
            Add(ref score[VarZ], real, dv);
            Add(ref score[G0], real, post.R);
            Add(ref score[G1], real, post.RU);
            Add(ref score[G2], real, post.Rd);
            Add(ref score[G3], real, post.RdU);
            Add(ref score[Psi], real, (post.RR - Splat(terms.A)) * 0.5);
            (means[0], means[1], means[2], squares[0], squares[1], squares[2]) = (
                post.U,
                post.Z,
                post.Y,
                post.UU,
                post.ZZ,
                post.YY
            );
            AddIndicators(terms.Indicators, values, means, squares, score);
        }
        return Vector512.Sum(logLikelihood);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddIndicators(
        ReadOnlySpan<LmsIndicator> indicators,
        ReadOnlySpan<Lanes> values,
        ReadOnlySpan<Lanes> means,
        ReadOnlySpan<Lanes> squares,
        Span<Lanes> score
    )
    {
        foreach (ref readonly LmsIndicator item in indicators)
        {
            Lanes e = values[item.Variable] - Splat(item.Intercept),
                loading = Splat(-item.Loading),
                weight = values[^1] * item.Precision;
            Lanes left = MultiplyAdd(loading, means[item.Factor], e),
                along = MultiplyAdd(loading, squares[item.Factor], e * means[item.Factor]);
            Add(ref score[Intercept(item.Variable)], weight, left);
            Add(ref score[Loading(item.Variable)], weight, along);
            Add(
                ref score[Unique(item.Variable)],
                weight,
                MultiplyAdd(MultiplyAdd(loading, along, e * left), Splat(item.Precision / 2), Splat(-0.5))
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref Lanes sum, Lanes weight, Lanes value) => sum = MultiplyAdd(weight, value, sum);
}
