using System.Collections;

namespace Sim.Simulation.Store;

/// <summary>Which replications of each method in each cell are stored.</summary>
internal sealed class StoredReplications
{
    /// <summary>A method's record grows by so many replications at a time.</summary>
    private const int SpareBits = 1024;

    private readonly Dictionary<(string Cell, string Method), BitArray> done = [];

    public bool Has(string cell, string method, int replication) =>
        done.TryGetValue((cell, method), out BitArray? bits) && replication < bits.Length && bits[replication];

    /// <summary>How many of the replications 1 to <paramref name="upTo"/> there are.</summary>
    public int Count(string cell, string method, int upTo)
    {
        BitArray bits = done.GetValueOrDefault((cell, method)) ?? new BitArray(0);
        int count = 0;
        for (int replication = Math.Min(upTo, bits.Length - 1); replication > 0; replication--)
        {
            count += bits[replication] ? 1 : 0;
        }
        return count;
    }

    /// <summary>False if all of them were there already.</summary>
    public bool Add(string cell, BlockIndex block)
    {
        if (!done.TryGetValue((cell, block.Method), out BitArray? bits))
        {
            bits = new BitArray(0);
            done[(cell, block.Method)] = bits;
        }
        bool anyIsNew = false;
        foreach (int replication in block.Replications())
        {
            if (replication >= bits.Length)
            {
                bits.Length = replication + SpareBits;
            }
            anyIsNew |= !bits[replication];
            bits[replication] = true;
        }
        return anyIsNew;
    }
}
