using System.Runtime.CompilerServices;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>
/// The sum of s s' over cases, for s = (z, vech(z z' - C)) in the order of packed moments. Cases are taken in chunks, so
/// memory does not grow with their number.
/// </summary>
internal sealed class CaseProducts
{
    public const int Chunk = 128;

    private readonly Matrix? directions;
    private readonly double onDiagonal;
    private readonly Matrix cases;
    private readonly Matrix projected;
    private readonly Matrix sum;
    private int count;

    /// <param name="size">The length of z.</param>
    /// <param name="onDiagonal">A factor on the squares among the products.</param>
    /// <param name="directions">If given, s is multiplied by it first.</param>
    /// <param name="sum">Takes the result.</param>
    /// <param name="workspace">Scratch memory.</param>
    public CaseProducts(int size, double onDiagonal, Matrix? directions, Matrix sum, Workspace workspace)
    {
        this.onDiagonal = onDiagonal;
        this.directions = directions;
        this.sum = sum;
        cases = workspace.Matrix(Chunk, Moments.PackedLength(size));
        projected = directions is null ? cases : workspace.Matrix(Chunk, sum.Columns);
    }

    /// <summary>Adds a case for each row z.</summary>
    public void Add(Matrix rows, Matrix c)
    {
        int size = rows.Columns;
        for (int i = 0; i < rows.Rows; i++)
        {
            ref double z = ref rows.At(i, 0);
            ref double target = ref cases.At(count, size);
            rows.Row(i).CopyTo(cases.Row(count));
            for (int a = 0; a < size; a++)
            {
                double za = Unsafe.Add(ref z, a);
                ref double ca = ref c.At(a, 0);
                for (int b = a; b < size; b++)
                {
                    Unsafe.Add(ref target, b - a) = za * Unsafe.Add(ref z, b) - Unsafe.Add(ref ca, b);
                }
                target *= onDiagonal;
                target = ref Unsafe.Add(ref target, size - a);
            }
            count++;
            if (count == Chunk)
            {
                Flush();
            }
        }
    }

    public void Finish()
    {
        Flush();
        sum.MirrorUpper();
    }

    private void Flush()
    {
        if (count == 0)
        {
            return;
        }
        Matrix taken = projected.Slice(0, count);
        if (directions is Matrix along)
        {
            Products.Multiply(cases.Slice(0, count), along, taken);
        }
        Products.AddUpperProduct(1, taken, taken, sum);
        count = 0;
    }
}
