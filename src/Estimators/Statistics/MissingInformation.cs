using Sim.Estimators.Normal;
using Sim.Numerics;

namespace Sim.Estimators.Statistics;

/// <summary>
/// The information that the missing values would have added: the variance of the complete-data score given the
/// observed values (Orchard and Woodbury, 1972; Louis, 1982). It is applied to directions and never formed. Along
/// (a, A) a case's score is a'r + r'A r / 2. With the conditional covariance C of its missing values and
/// v = C (a + A r)_m, the product has v for the means and v r' + r v' + C A C for the matrix.
/// </summary>
internal sealed class MissingInformation
{
    private readonly PatternRows data;
    private readonly Matrix precision;
    private readonly MomentBatch layout;

    /// <summary>Each row's completed residuals, then its weight.</summary>
    private readonly Matrix cases;

    /// <summary>For each variable, the rows that lack it.</summary>
    private readonly List<int>[] rowsLacking;

    /// <summary>Each hole's position when the holes are ordered by variable.</summary>
    private readonly int[] slotOf;
    private readonly int[] firstSlots;

    public MissingInformation(Expectation step, MomentBatch layout, Workspace workspace)
    {
        data = step.Data;
        precision = step.Precision;
        this.layout = layout;
        cases = workspace.Matrix(data.Values.Rows, data.Size + 1);
        using Workspace.Mark scope = workspace.Scope();
        Matrix residuals = step.Residuals(workspace);
        for (int i = 0; i < cases.Rows; i++)
        {
            residuals.Row(i).CopyTo(cases.Row(i));
            cases[i, data.Size] = data.Weights[0, i];
        }
        Holes holes = data.Holes;
        rowsLacking = [.. layout.Variables.Select(_ => new List<int>())];
        slotOf = new int[holes.Count];
        for (int hole = 0; hole < holes.Count; hole++)
        {
            List<int> rows = rowsLacking[holes.Columns[hole]];
            slotOf[hole] = rows.Count;
            rows.Add(holes.Rows[hole]);
        }
        firstSlots = new int[data.Size];
        for (int j = 1; j < data.Size; j++)
        {
            firstSlots[j] = firstSlots[j - 1] + rowsLacking[j - 1].Count;
        }
        for (int hole = 0; hole < holes.Count; hole++)
        {
            slotOf[hole] += firstSlots[holes.Columns[hole]];
        }
    }

    /// <summary>Of one product with one direction, in multiply-adds.</summary>
    public static double Cost(PatternRows data) =>
        2.0 * data.Holes.Count * data.Size + data.Patterns.Sum(pattern => 2 * Math.Pow(pattern.MissingCount, 3));

    public void SubtractProduct(Matrix directions, Matrix target, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Matrix atHoles = workspace.Matrix(slotOf.Length, MomentBatch.Width);
        Matrix ofVariable = workspace.Matrix(data.Size + 1, MomentBatch.Width);
        Matrix rowSpace = workspace.Matrix(rowsLacking.Max(rows => rows.Count), cases.Columns);

        // The holes of one variable share a row of A, which makes (a + A r)_m a matrix product.
        foreach (int j in layout.Variables)
        {
            for (int k = 0; k <= data.Size; k++)
            {
                directions.Vectors(RowOf(j, k)).CopyTo(ofVariable.Vectors(k));
            }
            Products.AddProduct(1, CasesLacking(j, rowSpace), ofVariable, HolesOf(j, atHoles));
        }
        foreach (Pattern pattern in data.Patterns)
        {
            SubtractPattern(pattern, directions, atHoles, target, workspace);
        }
        foreach (int j in layout.Variables)
        {
            Products.TransposeMultiply(CasesLacking(j, rowSpace), HolesOf(j, atHoles), ofVariable);
            for (int k = 0; k <= data.Size; k++)
            {
                Vectors.AddScaled(target.Vectors(RowOf(j, k)), k == j ? -2 : -1, ofVariable.Vectors(k));
            }
        }
    }

    /// <summary>The weight stands after the variables, and its partner in a batch is the mean.</summary>
    private int RowOf(int variable, int column) => column == data.Size ? variable : layout.RowOf(variable, column);

    private Matrix HolesOf(int variable, Matrix atHoles) =>
        atHoles.Slice(firstSlots[variable], rowsLacking[variable].Count);

    private Matrix CasesLacking(int variable, Matrix space)
    {
        List<int> rows = rowsLacking[variable];
        for (int i = 0; i < rows.Count; i++)
        {
            cases.Vectors(rows[i]).CopyTo(space.Vectors(i));
        }
        return space.Slice(0, rows.Count);
    }

    /// <summary>Subtracts C A C, and turns the holes' entries into v.</summary>
    private void SubtractPattern(Pattern pattern, Matrix directions, Matrix atHoles, Matrix target, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        ReadOnlySpan<int> missing = data.Missing(pattern);
        Matrix conditional = workspace.Matrix(missing.Length, missing.Length);
        Matrix before = workspace.Matrix(missing.Length, MomentBatch.Width);
        Matrix after = workspace.Matrix(missing.Length, MomentBatch.Width);

        // The E-step has inverted the same block.
        for (int a = 0; a < missing.Length; a++)
        {
            for (int b = 0; b < missing.Length; b++)
            {
                conditional.At(a, b) = precision.At(missing[a], missing[b]);
            }
        }
        Inverse.TryPositiveDefinite(conditional);
        for (int i = 0; i < pattern.RowCount; i++)
        {
            ReadOnlySpan<int> slots = slotOf.AsSpan(pattern.FirstHole + i * missing.Length, missing.Length);
            for (int a = 0; a < slots.Length; a++)
            {
                atHoles.Vectors(slots[a]).CopyTo(before.Vectors(a));
            }
            Products.Multiply(conditional, before, after);
            for (int a = 0; a < slots.Length; a++)
            {
                after.Vectors(a).CopyTo(atHoles.Vectors(slots[a]));
            }
        }
        MomentBatch.AddCongruence(
            -pattern.Cases,
            conditional,
            new MomentBatch.Block(directions, layout, missing),
            new MomentBatch.Block(target, layout, missing),
            workspace
        );
    }
}
