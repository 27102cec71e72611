using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>Finds the covariances that missing values hide.</summary>
internal static class Coverage
{
    /// <summary>
    /// Two cases lie on a line, so their likelihood grows without bound as the correlation nears 1 or -1.
    /// </summary>
    public const int FewestCases = 3;

    /// <summary>
    /// The pairs that too few cases have, or of which one varies, but not among those cases. A variable that is empty
    /// or constant throughout is a fault of another kind.
    /// </summary>
    public static IReadOnlyList<UnknownPair> UnknownPairs(Matrix data)
    {
        if (CompleteCasesSuffice(data))
        {
            return [];
        }
        List<UnknownPair> pairs = [];
        for (int j = 0; j < data.Columns; j++)
        {
            for (int k = j + 1; k < data.Columns; k++)
            {
                if (Examine(data, j, k) is UnknownPair pair)
                {
                    pairs.Add(pair);
                }
            }
        }
        return pairs;
    }

    /// <summary>In most data the first few complete cases settle every pair.</summary>
    private static bool CompleteCasesSuffice(Matrix data)
    {
        int first = -1;
        int cases = 0;

        // Every column before this one has been seen to vary.
        int column = 0;
        for (int i = 0; i < data.Rows; i++)
        {
            if (double.IsNaN(Vectors.Dot(data.Vectors(i), data.Vectors(i))))
            {
                continue;
            }
            first = first < 0 ? i : first;
            cases++;
            while (column < data.Columns && data.At(i, column) != data.At(first, column))
            {
                column++;
            }
            if (column == data.Columns && cases >= FewestCases)
            {
                return true;
            }
        }
        return cases == data.Rows;
    }

    private static UnknownPair? Examine(Matrix data, int j, int k)
    {
        Overlap both = OverlapOf(data, j, k);
        if (both.Suffices || both.Cases == data.Rows)
        {
            return null;
        }
        Overlap first = OverlapOf(data, j, j);
        Overlap second = OverlapOf(data, k, k);
        if (first.Cases == 0 || second.Cases == 0)
        {
            return null;
        }
        if (both.Cases < FewestCases || (first.FirstVaries && !both.FirstVaries))
        {
            return new UnknownPair(j, k, both.Cases);
        }
        return second.SecondVaries && !both.SecondVaries ? new UnknownPair(k, j, both.Cases) : null;
    }

    /// <summary>It stops counting once the cases suffice.</summary>
    private static Overlap OverlapOf(Matrix data, int j, int k)
    {
        Overlap overlap = default;
        int first = -1;
        for (int i = 0; i < data.Rows && !overlap.Suffices; i++)
        {
            if (double.IsNaN(data.At(i, j)) || double.IsNaN(data.At(i, k)))
            {
                continue;
            }
            first = first < 0 ? i : first;
            overlap = new Overlap(
                overlap.Cases + 1,
                overlap.FirstVaries || data.At(i, j) != data.At(first, j),
                overlap.SecondVaries || data.At(i, k) != data.At(first, k)
            );
        }
        return overlap;
    }

    private readonly record struct Overlap(int Cases, bool FirstVaries, bool SecondVaries)
    {
        public bool Suffices => Cases >= FewestCases && FirstVaries && SecondVaries;
    }
}
