using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Sim.Estimators.Normal;
using Sim.Numerics;
using static Sim.Numerics.Vectors;

namespace Sim.Estimators.Imputation;

/// <summary>
/// Draws each case's missing values given its observed ones. With K_mm = L L', they are
/// L'^-1 (z - L^-1 K_m. (x - mu)), for an x with zeros in their place. The blocks are too small for vectors to pay, so the lanes
/// hold eight cases that lack the same number of values.
/// </summary>
internal sealed class MissingValueDraws
{
    private const int Cases = Matrix.LaneCount;
    private const int GroupsInPiece = 16;

    private readonly CompletedData data;
    private readonly Workspace workspace;

    /// <summary>Where each group's holes start, and then their number. In a group, the case varies fastest.</summary>
    private readonly List<int> firstHoles = [0];
    private readonly List<int> holeColumns = [];

    /// <summary>Each hole's place among those of the data.</summary>
    private readonly List<int> placeOf = [];
    private readonly Matrix noise;
    private readonly Matrix precisionTimesObserved;
    private readonly Matrix precisionTimesMean;

    public MissingValueDraws(CompletedData data, int size, MissingPatterns patterns, Workspace workspace)
    {
        this.data = data;
        this.workspace = workspace;
        var firstPlace = new int[patterns.Count];
        for (int g = 1; g < patterns.Count; g++)
        {
            firstPlace[g] = firstPlace[g - 1] + patterns.Rows(g - 1).Length * patterns.Missing(g - 1).Length;
        }
        List<Case> group = [];
        foreach (int g in patterns.ByNumberMissing())
        {
            int missing = patterns.Missing(g).Length;
            ReadOnlySpan<int> rows = missing > 0 ? patterns.Rows(g) : [];
            for (int i = 0; i < rows.Length; i++)
            {
                if (group.Count == Cases || (group.Count > 0 && patterns.Missing(group[0].Pattern).Length < missing))
                {
                    Close(group, patterns);
                }
                group.Add(new Case(g, firstPlace[g] + i * missing));
            }
        }
        if (group.Count > 0)
        {
            Close(group, patterns);
        }
        noise = workspace.Matrix(1, data.Holes.Count);
        precisionTimesObserved = workspace.Matrix(1, data.Imputed.Columns);
        precisionTimesMean = workspace.Matrix(1, size);
    }

    private int Groups => firstHoles.Count - 1;

    /// <summary>False if a block of the precision matrix is not positive definite.</summary>
    public bool TryDraw(Matrix mean, Matrix precision, RandomStream random)
    {
        Products.Multiply(mean, precision, precisionTimesMean);
        data.Multiply(precision, precisionTimesObserved);
        random.FillNormal(noise.Row(0));
        return workspace.Cores.AreWorthIt((double)placeOf.Count * precision.Columns)
            ? TryShare(precision)
            : TryDraw(0, Groups, precision, workspace);
    }

    /// <summary>The lower triangle by rows becomes L, with reciprocals on its diagonal.</summary>
    private static bool TryFactor(Span<Lanes> triangle, int size)
    {
        for (int a = 0; a < size; a++)
        {
            ref Lanes rowA = ref Unsafe.Add(ref triangle[0], a * (a + 1) / 2);
            ref Lanes rowB = ref triangle[0];
            Lanes pivot = Unsafe.Add(ref rowA, a);
            for (int b = 0; b < a; b++)
            {
                Lanes sum = Unsafe.Add(ref rowA, b);
                for (int c = 0; c < b; c++)
                {
                    sum = MultiplyAdd(-Unsafe.Add(ref rowA, c), Unsafe.Add(ref rowB, c), sum);
                }
                Lanes entry = sum * Unsafe.Add(ref rowB, b);
                Unsafe.Add(ref rowA, b) = entry;
                pivot = MultiplyAdd(-entry, entry, pivot);
                rowB = ref Unsafe.Add(ref rowB, b + 1);
            }
            if (!Vector512.GreaterThanAll(pivot, Lanes.Zero))
            {
                return false;
            }
            Unsafe.Add(ref rowA, a) = Lanes.One / Vector512.Sqrt(pivot);
        }
        return true;
    }

    /// <summary>Solves with L, adds the noise, and solves with L'.</summary>
    private static void Solve(ReadOnlySpan<Lanes> triangle, ReadOnlySpan<Lanes> normals, Span<Lanes> x)
    {
        for (int a = 0; a < x.Length; a++)
        {
            ReadOnlySpan<Lanes> row = triangle.Slice(a * (a + 1) / 2, a + 1);
            x[a] = (x[a] - DotByLane(x[..a], row)) * row[a];
        }
        AddScaled(x, 1, normals);
        for (int a = x.Length - 1; a >= 0; a--)
        {
            ReadOnlySpan<Lanes> row = triangle.Slice(a * (a + 1) / 2, a + 1);
            Lanes solved = x[a] * row[a];
            x[a] = solved;
            AddScaled(x[..a], -solved, row);
        }
    }

    /// <summary>The last case fills the spare lanes, which then write its draws again.</summary>
    private void Close(List<Case> group, MissingPatterns patterns)
    {
        for (int a = 0; a < patterns.Missing(group[0].Pattern).Length; a++)
        {
            for (int lane = 0; lane < Cases; lane++)
            {
                Case member = group[Math.Min(lane, group.Count - 1)];
                holeColumns.Add(patterns.Missing(member.Pattern)[a]);
                placeOf.Add(member.FirstPlace + a);
            }
        }
        firstHoles.Add(placeOf.Count);
        group.Clear();
    }

    private bool TryShare(Matrix precision)
    {
        var succeeded = new bool[(Groups + GroupsInPiece - 1) / GroupsInPiece];
        workspace.Cores.ForEach(succeeded.Length, workspace, (piece, scratch) =>
        {
            int first = piece * GroupsInPiece;
            succeeded[piece] = TryDraw(first, Math.Min(Groups, first + GroupsInPiece), precision, scratch);
        });
        return !succeeded.Contains(false);
    }

    private bool TryDraw(int firstGroup, int endGroup, Matrix precision, Workspace scratch)
    {
        if (firstGroup == endGroup)
        {
            return true;
        }
        using Workspace.Mark scope = scratch.Scope();
        int most = (firstHoles[endGroup] - firstHoles[endGroup - 1]) / Cases;
        Span<Lanes> triangle = scratch.Span<Lanes>(most * (most + 1) / 2);
        Span<Lanes> values = scratch.Span<Lanes>(most);
        Span<Lanes> normals = scratch.Span<Lanes>(most);
        ref double value = ref Lane(ref values[0], 0);
        ref double normal = ref Lane(ref normals[0], 0);
        ref double ofMean = ref precisionTimesMean.At(0, 0);
        ref double ofObserved = ref precisionTimesObserved.At(0, 0);
        ref double drawn = ref noise.At(0, 0);
        ref double imputed = ref data.Imputed.At(0, 0);
        for (int group = firstGroup; group < endGroup; group++)
        {
            Range own = firstHoles[group]..firstHoles[group + 1];
            ReadOnlySpan<int> columns = CollectionsMarshal.AsSpan(holeColumns)[own];
            ReadOnlySpan<int> places = CollectionsMarshal.AsSpan(placeOf)[own];
            for (int hole = 0; hole < places.Length; hole++)
            {
                int place = places[hole];
                Unsafe.Add(ref value, hole) = Unsafe.Add(ref ofMean, columns[hole]) - Unsafe.Add(ref ofObserved, place);
                Unsafe.Add(ref normal, hole) = Unsafe.Add(ref drawn, place);
            }
            int size = places.Length / Cases;
            Gather(precision, columns, ref Lane(ref triangle[0], 0));
            if (!TryFactor(triangle, size))
            {
                return false;
            }
            Solve(triangle, normals, values[..size]);
            for (int hole = 0; hole < places.Length; hole++)
            {
                Unsafe.Add(ref imputed, places[hole]) = Unsafe.Add(ref value, hole);
            }
        }
        return true;
    }

    /// <summary>The lower triangle of each case's K_mm.</summary>
    private static void Gather(Matrix precision, ReadOnlySpan<int> columns, ref double triangle)
    {
        for (int lane = 0; lane < Cases; lane++)
        {
            nint at = lane;
            for (int a = lane; a < columns.Length; a += Cases)
            {
                ref double row = ref precision.At(columns[a], 0);
                for (int b = lane; b <= a; b += Cases)
                {
                    Unsafe.Add(ref triangle, at) = Unsafe.Add(ref row, columns[b]);
                    at += Cases;
                }
            }
        }
    }

    private readonly record struct Case(int Pattern, int FirstPlace);
}
