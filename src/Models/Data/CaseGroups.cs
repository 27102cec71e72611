using Sim.Numerics;

namespace Sim.Models.Data;

/// <summary>The groups of a data set, whose rows stand group by group.</summary>
internal sealed record CaseGroups(IReadOnlyList<string> Names, IReadOnlyList<int> Sizes)
{
    /// <summary>For each case of the file that they came from, its row; -1 for a case without a group.</summary>
    public int[]? RowOfCase { get; init; }

    /// <summary>Each group's rows of a matrix, as a view.</summary>
    public static Matrix[] Split(Matrix rows, IReadOnlyList<int> sizes)
    {
        var groups = new Matrix[sizes.Count];
        int first = 0;
        for (int group = 0; group < groups.Length; group++)
        {
            groups[group] = rows.Slice(first, sizes[group]);
            first += sizes[group];
        }
        return groups;
    }
}
