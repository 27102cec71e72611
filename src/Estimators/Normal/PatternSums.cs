using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>
/// The sums over patterns from which the information is picked. A pattern of n cases has the precision K of its
/// observed outcomes, padded with zeros, the scores e = K r and the regressors x. Then X = sum x x', Z = sum e x' and
/// W = sum e e' - n K / 2. In expectation Z = 0 and W = n K / 2. Each sum has a row for each packed entry of K.
/// </summary>
internal sealed class PatternSums
{
    private const int PatternsAtOnce = 64;

    private readonly PatternRows data;
    private readonly Conditioning model;
    private readonly bool isObserved;
    private readonly Workspace workspace;
    private readonly Matrix precision;

    /// <summary>Each row's scores, then its regressors.</summary>
    private readonly Matrix cases;

    /// <summary>Each variable's position among the outcomes.</summary>
    private readonly int[] positionOf;

    public PatternSums(Expectation step, Conditioning model, bool isObserved, Workspace workspace)
    {
        data = step.Data;
        this.model = model;
        this.isObserved = isObserved;
        this.workspace = workspace;
        int outcomes = model.Outcomes.Length;
        WithX = workspace.Matrix(model.Pairs, model.Regressors * (model.Regressors + 1) / 2);
        WithZ = workspace.Matrix(model.Pairs, model.Coefficients);
        WithW = workspace.Matrix(model.Pairs, model.Pairs);
        precision = workspace.Matrix(outcomes, outcomes);
        positionOf = new int[data.Size];
        for (int a = 0; a < outcomes; a++)
        {
            positionOf[model.Outcomes[a]] = a;
            for (int b = 0; b < outcomes; b++)
            {
                precision[a, b] = step.Precision[model.Outcomes[a], model.Outcomes[b]];
            }
        }
        cases = ScoresAndRegressors(step);
        for (int first = 0; first < data.Patterns.Length; first += PatternsAtOnce)
        {
            Add(data.Patterns.AsSpan(first, Math.Min(PatternsAtOnce, data.Patterns.Length - first)));
        }
        WithW.MirrorUpper();
    }

    /// <summary>K_ab X_cd, with X packed.</summary>
    public Matrix WithX { get; }

    /// <summary>K_ab Z_cd, with Z row by row.</summary>
    public Matrix WithZ { get; }

    /// <summary>K_ab W_cd + W_ab K_cd, with W packed.</summary>
    public Matrix WithW { get; }

    private Matrix ScoresAndRegressors(Expectation step)
    {
        int outcomes = model.Outcomes.Length;
        Matrix result = workspace.Matrix(data.Values.Rows, outcomes + model.Regressors);
        using Workspace.Mark scope = workspace.Scope();
        Matrix residuals = step.Residuals(workspace);
        Matrix scores = workspace.Matrix(residuals.Rows, outcomes);
        Matrix columns = workspace.Matrix(data.Size, outcomes);
        for (int j = 0; j < data.Size; j++)
        {
            for (int a = 0; a < outcomes; a++)
            {
                columns.At(j, a) = step.Precision.At(j, model.Outcomes[a]);
            }
        }
        Products.AddProduct(1, residuals, columns, scores, workspace.Cores);
        int[] predictors = model.Predictors;
        for (int i = 0; i < result.Rows; i++)
        {
            Span<Lanes> target = result.Vectors(i);
            for (int v = 0; v < scores.VectorsPerRow; v++)
            {
                target[v] = scores.VectorAt(i, v);
            }
            result.At(i, outcomes) = data.Weights.At(0, i);
            for (int c = 0; c < predictors.Length; c++)
            {
                result.At(i, outcomes + 1 + c) = residuals.At(i, predictors[c]);
            }
        }

        // The score of a missing value is 0 but for rounding.
        Holes holes = data.Holes;
        for (int hole = 0; hole < holes.Count; hole++)
        {
            result.At(holes.Rows[hole], positionOf[holes.Columns[hole]]) = 0;
        }
        return result;
    }

    private void Add(ReadOnlySpan<Pattern> patterns)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix ks = workspace.Matrix(patterns.Length, model.Pairs);
        Matrix ws = workspace.Matrix(patterns.Length, model.Pairs);
        Matrix xs = workspace.Matrix(patterns.Length, WithX.Columns);
        Matrix zs = workspace.Matrix(patterns.Length, WithZ.Columns);
        Matrix k = workspace.Matrix(precision.Rows, precision.Columns);
        Matrix products = workspace.Matrix(cases.Columns, cases.Columns);
        int outcomes = k.Rows;
        for (int g = 0; g < patterns.Length; g++)
        {
            Matrix rows = cases.Slice(patterns[g].FirstRow, patterns[g].RowCount);
            products.Clear();
            Products.AddUpperProduct(1, rows, rows, products);
            SweepOutMissing(patterns[g], k);
            PackUpper(k, 0, outcomes, ks.Row(g));
            PackUpper(products, outcomes, products.Rows, xs.Row(g));
            if (isObserved)
            {
                PackUpper(products, 0, outcomes, ws.Row(g));
                PackZ(products, zs.Row(g));
            }
            Vectors.AddScaled(ws.Vectors(g), (isObserved ? -0.5 : 0.5) * patterns[g].Cases, ks.Vectors(g));
        }
        Products.AddUpperProduct(1, ks, ws, WithW, workspace.Cores);
        Products.AddUpperProduct(1, ws, ks, WithW, workspace.Cores);
        Products.AddTransposeProduct(1, ks, xs, WithX, workspace.Cores);
        Products.AddTransposeProduct(1, ks, zs, WithZ, workspace.Cores);
    }

    private void SweepOutMissing(in Pattern pattern, Matrix k)
    {
        precision.CopyTo(k);
        foreach (int variable in data.Missing(pattern))
        {
            int pivot = positionOf[variable];
            double reciprocal = 1 / k.At(pivot, pivot);
            for (int v = 0; v < k.VectorsPerRow; v++)
            {
                // The row is symmetric to the column, so it gives the multipliers until it is cleared.
                Lanes scaled = k.VectorAt(pivot, v) * -reciprocal;
                for (int i = 0; i < k.Rows; i++)
                {
                    if (i != pivot)
                    {
                        k.VectorAt(i, v) = Vectors.MultiplyAdd(Vectors.Splat(k.At(pivot, i)), scaled, k.VectorAt(i, v));
                    }
                }
            }
            for (int i = 0; i < k.Rows; i++)
            {
                k.At(i, pivot) = 0;
            }
            k.Vectors(pivot).Clear();
        }
    }

    /// <summary>The block of the given rows and the same columns.</summary>
    private static void PackUpper(Matrix source, int first, int end, Span<double> packed)
    {
        int at = 0;
        for (int i = first; i < end; i++)
        {
            source.Row(i)[i..end].CopyTo(packed[at..]);
            at += end - i;
        }
    }

    private void PackZ(Matrix products, Span<double> packed)
    {
        int outcomes = model.Outcomes.Length;
        int regressors = model.Regressors;
        for (int a = 0; a < outcomes; a++)
        {
            products.Row(a)[outcomes..].CopyTo(packed[(a * regressors)..]);
        }
    }
}
