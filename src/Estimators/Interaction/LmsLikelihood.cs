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
/// The likelihood of latent moderated structural equations (Klein and Moosbrugger, 2000) and its gradient. Given
/// X, the other factors integrate out in closed form, so no matrix is needed. docs/methods.md has the formulas and
/// their letters.
/// </summary>
internal sealed class LmsLikelihood : IGradientObjective
{
    /// <summary>A unique variance below this share of its indicator's variance has been driven to 0.</summary>
    private const double SmallestUniqueShare = 1e-4;

    /// <summary>
    /// Each case's total lies between 1 and the number of nodes, so this many can share one logarithm.
    /// </summary>
    private const int BlocksPerLogarithm = 64;

    /// <summary>X, Z and Y, in this order.</summary>
    private const int Factors = 3;

    private readonly LmsModel model;
    private readonly MissingPatterns patterns;
    private readonly ColumnSummary summary;
    private readonly Workspace workspace;

    /// <summary>
    /// A row for each eight cases of one pattern: their centred values, 0 where missing, and then 1 for each real case.
    /// </summary>
    private readonly LaneTable blocks;

    public LmsLikelihood(LmsModel model, Matrix data, PatternRows rows, Workspace workspace)
    {
        this.model = model;
        patterns = rows.Source;
        summary = rows.Summary;
        this.workspace = workspace;
        blocks = new LaneTable(data.Rows / Matrix.LaneCount + patterns.Count, data.Columns + 1, workspace);
        int first = 0;
        for (int g = 0; g < patterns.Count; g++)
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
            first += BlockCount(g);
        }
    }

    public required LmsRule Rule { get; set; }

    /// <summary>A loading or slope beyond this has diverged.</summary>
    public double LargestPath { get; init; } = double.PositiveInfinity;

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => Evaluate(x, gradient, null);

    public bool HasDiverged(ReadOnlySpan<double> x) => HasVanishedVariance(x) || HasLargePath(x);

    public bool HasLargePath(ReadOnlySpan<double> x)
    {
        foreach (Expression path in model.Paths)
        {
            if (Math.Abs(path.Evaluate(x)) > LargestPath)
            {
                return true;
            }
        }
        return false;
    }

    public bool HasVanishedVariance(ReadOnlySpan<double> x)
    {
        for (int j = 0; j < model.FactorOf.Length; j++)
        {
            int slot = model.FactorOf[j] == LmsModel.Outcome ? Psi : Unique(j);
            Expression variance = model.Natural[slot];
            if (variance is not Constant && variance.Evaluate(x) < SmallestUniqueShare * summary.Variance[j])
            {
                return true;
            }
        }
        return false;
    }

    /// <summary>
    /// The sum of the outer products of the cases' gradients, which estimates the information; null outside the domain.
    /// </summary>
    public Matrix? OuterProducts(ReadOnlySpan<double> x)
    {
        int size = model.Natural.Length;
        var byLane = new LaneTable(size, size, workspace);
        if (!double.IsFinite(Evaluate(x, workspace.Doubles(x.Length), byLane)))
        {
            return null;
        }
        Matrix natural = workspace.Matrix(size, size);
        Matrix chain = workspace.Matrix(size, x.Length);
        for (int a = 0; a < size; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                double sum = Vectors.Sum(byLane[a, b]);
                natural[a, b] = sum;
                natural[b, a] = sum;
            }
        }
        foreach (FirstDerivative derivative in model.FirstDerivatives)
        {
            chain[derivative.Slot, derivative.Free] = derivative.Value.Evaluate(x);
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
        var terms = new LmsPattern(model, Rule, natural, summary.Mean.Row(0), workspace);
        double logLikelihood = 0;
        int first = 0;
        for (int g = 0; g < patterns.Count; g++)
        {
            if (!terms.TrySet(patterns.Missing(g)))
            {
                return double.PositiveInfinity;
            }
            int count = BlockCount(g);
            logLikelihood += patterns.Rows(g).Length * terms.Constant + AddBlocks(terms, first, count, scores);
            first += count;
        }
        gradient.Clear();
        foreach (FirstDerivative derivative in model.FirstDerivatives)
        {
            gradient[derivative.Free] -= derivative.Value.Evaluate(x) * Vectors.Sum(scores[0, derivative.Slot]);
        }
        if (outer is LaneTable products)
        {
            scores.AddCrossProducts(1, Enumerable.Range(0, scores.Rows).ToArray(), null, products, workspace);
        }
        return double.IsFinite(logLikelihood) ? -logLikelihood : double.PositiveInfinity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddBlocks(in LmsPattern terms, int first, int count, LaneTable scores)
    {
        using Workspace.Mark scope = workspace.Scope();
        Span<Lanes> weights = workspace.Span<Lanes>(terms.Nodes.Length);
        Span<Lanes> sums = workspace.Span<Lanes>(Factors);
        Span<Lanes> means = workspace.Span<Lanes>(Factors);
        Span<Lanes> squares = workspace.Span<Lanes>(Factors);
        ReadOnlySpan<double> natural = terms.Natural;
        double b = natural[CovXZ] / natural[VarX];
        double perVarX = 1 / natural[VarX];
        Lanes logLikelihood = Lanes.Zero;
        Lanes product = Lanes.One;
        LmsPosterior posterior = default;
        bool isAdaptive = Rule.IsAdaptive;
        LmsAdaptiveNodes adaptive = isAdaptive ? new(Rule, terms, workspace) : default;
        for (int block = first; block < first + count; block++)
        {
            Span<Lanes> values = blocks.Row(block);
            Span<Lanes> score = scores.Row(scores.Rows == 1 ? 0 : block);
            Lanes real = values[^1];

            // The sums are sX, sZ and sY, and then S takes the place of sY.
            Lanes q = SumIndicators(terms.Indicators, values, sums);
            Lanes outcome = terms.OutcomeColumn < 0 ? sums[2] : values[terms.OutcomeColumn];
            sums[2] = outcome * terms.OutcomeWeight;
            if (isAdaptive)
            {
                adaptive.Integrate(sums, ref posterior);
            }
            else
            {
                LmsNodes.Integrate(terms.Nodes, sums, natural[Psi], weights, ref posterior);
            }

            Lanes exponent = MultiplyAdd(outcome * outcome, Splat(terms.OutcomeSquare), posterior.Largest - q * 0.5);
            Add(ref logLikelihood, real, exponent);
            product *= MultiplyAdd(real, posterior.Total - Lanes.One, Lanes.One);
            if (block % BlocksPerLogarithm == BlocksPerLogarithm - 1 || block == first + count - 1)
            {
                logLikelihood += Vector512.Log(product);
                product = Lanes.One;
            }

            // The derivatives in ln u, v and b give those in the variances and the covariance of X and Z.
            // Fixed nodes stretch with sd(X). Adaptive ones do not, so there it acts through the density of X.
            Lanes du = isAdaptive
                ? posterior.UU * perVarX - Lanes.One
                : sums[0] * posterior.U
                    - posterior.UU * terms.PrecisionOfX
                    + posterior.RU * natural[G1]
                    + posterior.RdU * natural[G3]
                    + posterior.PU * b;
            Lanes dv = posterior.PP * 0.5;
            Lanes db = posterior.PU * perVarX;
            Add(ref score[VarX], real, du * (perVarX / 2) - db * b + dv * (b * b));
            Add(ref score[CovXZ], real, db - dv * (2 * b));
            Add(ref score[VarZ], real, dv);
            Add(ref score[G0], real, posterior.R);
            Add(ref score[G1], real, posterior.RU);
            Add(ref score[G2], real, posterior.Rd);
            Add(ref score[G3], real, posterior.RdU);
            Add(ref score[Psi], real, (posterior.RR - Splat(terms.A)) * 0.5);

            means[0] = posterior.U;
            means[1] = posterior.Z;
            means[2] = posterior.Y;
            squares[0] = posterior.UU;
            squares[1] = posterior.ZZ;
            squares[2] = posterior.YY;
            AddIndicators(terms.Indicators, values, means, squares, score);
        }
        return Vectors.Sum(logLikelihood);
    }

    /// <summary>Fills in sF for each factor, and returns the sum of e^2 / theta.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes SumIndicators(
        ReadOnlySpan<LmsIndicator> indicators,
        ReadOnlySpan<Lanes> values,
        Span<Lanes> sums
    )
    {
        sums[0] = Lanes.Zero;
        sums[1] = Lanes.Zero;
        sums[2] = Lanes.Zero;
        Lanes q = Lanes.Zero;
        foreach (ref readonly LmsIndicator item in indicators)
        {
            Lanes e = values[item.Variable] - Splat(item.Intercept);
            Lanes scaled = e * item.Precision;
            sums[item.Factor] = MultiplyAdd(scaled, Splat(item.Loading), sums[item.Factor]);
            q = MultiplyAdd(scaled, e, q);
        }
        return q;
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
            Lanes e = values[item.Variable] - Splat(item.Intercept);
            Lanes minusLoading = Splat(-item.Loading);
            Lanes weight = values[^1] * item.Precision;

            // The posterior means of the residual e - lambda F, of its product with F, and of its square.
            Lanes residual = MultiplyAdd(minusLoading, means[item.Factor], e);
            Lanes residualByFactor = MultiplyAdd(minusLoading, squares[item.Factor], e * means[item.Factor]);
            Lanes residualSquare = MultiplyAdd(minusLoading, residualByFactor, e * residual);
            Lanes varianceScore = MultiplyAdd(residualSquare, Splat(item.Precision / 2), Splat(-0.5));
            Add(ref score[Intercept(item.Variable)], weight, residual);
            Add(ref score[Loading(item.Variable)], weight, residualByFactor);
            Add(ref score[Unique(item.Variable)], weight, varianceScore);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref Lanes sum, Lanes weight, Lanes value) => sum = MultiplyAdd(weight, value, sum);
}
