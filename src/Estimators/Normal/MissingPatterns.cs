using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>
/// The rows of a data matrix grouped by which of their values are missing, in order of first appearance.
/// </summary>
internal sealed class MissingPatterns
{
    private const int BitsPerWord = 64;
    private const int VectorsPerWord = BitsPerWord / Matrix.LaneCount;

    /// <summary>Keeps twice the number of possible patterns within an int.</summary>
    private const int MostColumnsCounted = 28;

    /// <summary>2^64 over the golden ratio, for multiplicative hashing.</summary>
    private const ulong HashMultiplier = 0x9E3779B97F4A7C15;

    private readonly int[] rows;
    private readonly int[] rowStarts;
    private readonly List<int> missing = [];
    private readonly List<int> missingStarts = [0];

    public MissingPatterns(Matrix data)
    {
        int[] patternOf = FindPatterns(data);

        // A counting sort. The counts begin two places up, so that placing the rows leaves each start at its pattern.
        rows = new int[data.Rows];
        rowStarts = new int[Count + 2];
        foreach (int pattern in patternOf)
        {
            rowStarts[pattern + 2]++;
        }
        for (int g = 2; g < rowStarts.Length; g++)
        {
            rowStarts[g] += rowStarts[g - 1];
        }
        for (int i = 0; i < data.Rows; i++)
        {
            ref int next = ref rowStarts[patternOf[i] + 1];
            rows[next] = i;
            next++;
        }
    }

    public int Count => missingStarts.Count - 1;

    public bool IsComplete => missing.Count == 0;

    public int CompleteRows =>
        Enumerable.Range(0, Count).Where(pattern => Missing(pattern).IsEmpty).Sum(pattern => Rows(pattern).Length);

    public ReadOnlySpan<int> Rows(int pattern) => rows.AsSpan(rowStarts[pattern]..rowStarts[pattern + 1]);

    /// <summary>The columns that a pattern lacks.</summary>
    public ReadOnlySpan<int> Missing(int pattern) =>
        CollectionsMarshal.AsSpan(missing)[missingStarts[pattern]..missingStarts[pattern + 1]];

    /// <summary>The patterns with the fewest missing values first. Loops over them are then easy to predict.</summary>
    public int[] ByNumberMissing()
    {
        int most = 0;
        for (int g = 0; g < Count; g++)
        {
            most = Math.Max(most, Missing(g).Length);
        }
        var next = new int[most + 2];
        for (int g = 0; g < Count; g++)
        {
            next[Missing(g).Length + 1]++;
        }
        for (int number = 1; number < next.Length; number++)
        {
            next[number] += next[number - 1];
        }
        var order = new int[Count];
        for (int g = 0; g < Count; g++)
        {
            order[next[Missing(g).Length]++] = g;
        }
        return order;
    }

    /// <summary>Sets a bit for each missing value, and returns a hash of them.</summary>
    private static ulong Mark(ReadOnlySpan<Lanes> row, Span<ulong> mask)
    {
        ulong hash = 0;
        for (int word = 0; word < mask.Length; word++)
        {
            ulong bits = 0;
            int first = VectorsPerWord * word;
            int end = Math.Min(row.Length, first + VectorsPerWord);
            for (int v = first; v < end; v++)
            {
                bits |= Vector512.IsNaN(row[v]).ExtractMostSignificantBits() << (Matrix.LaneCount * v);
            }
            mask[word] = bits;
            hash = (hash ^ bits ^ (bits >> 29)) * HashMultiplier;
        }
        return hash;
    }

    /// <summary>Records each new pattern, and returns the number of each row's.</summary>
    private int[] FindPatterns(Matrix data)
    {
        int words = (data.Columns + BitsPerWord - 1) / BitsPerWord;
        List<ulong> masks = [];
        Span<ulong> mask = stackalloc ulong[words];
        var patternOf = new int[data.Rows];

        // Open addressing: a slot holds a pattern's number plus one.
        int mostPatterns = Math.Min(data.Rows + 1, 1 << Math.Min(data.Columns, MostColumnsCounted));
        var slots = new int[BitOperations.RoundUpToPowerOf2((uint)(2 * mostPatterns))];
        for (int i = 0; i < data.Rows; i++)
        {
            // The high bits of the hash are the best mixed.
            ulong hash = Mark(data.Vectors(i), mask);
            int slot = (int)(hash >> 33) & (slots.Length - 1);
            ReadOnlySpan<ulong> known = CollectionsMarshal.AsSpan(masks);
            while (slots[slot] > 0 && !mask.SequenceEqual(known.Slice((slots[slot] - 1) * words, words)))
            {
                slot = (slot + 1) & (slots.Length - 1);
            }
            if (slots[slot] == 0)
            {
                masks.AddRange(mask);
                AddPattern(data.Row(i));
                slots[slot] = Count;
            }
            patternOf[i] = slots[slot] - 1;
        }
        return patternOf;
    }

    private void AddPattern(ReadOnlySpan<double> row)
    {
        for (int j = 0; j < row.Length; j++)
        {
            if (double.IsNaN(row[j]))
            {
                missing.Add(j);
            }
        }
        missingStarts.Add(missing.Count);
    }
}
