using Sim.Numerics;

namespace Sim.Estimators;

/// <summary>Compares and pools divisions of items into numbered scales, where 0 is no scale (van Ginkel et al., 2007).</summary>
internal static class Clusterings
{
    /// <summary>
    /// Renumbers the scales so that the most items agree with the reference. Scales left unpaired or without overlap get the
    /// numbers after the reference's last, in their own order.
    /// </summary>
    public static int[] Align(int[] clusters, int[] reference, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        int last = reference.Max(), size = Math.Max(clusters.Max(), last);
        Span<int> overlap = workspace.Span<int>(size * size), partner = workspace.Span<int>(size);
        for (int j = 0; j < clusters.Length; j++)
        {
            if (clusters[j] > 0 && reference[j] > 0)
            {
                overlap[(reference[j] - 1) * size + clusters[j] - 1]++;
            }
        }
        Matching.Maximise(overlap, partner, workspace);
        var numbers = new int[size + 1];
        for (int own = 0; own < size; own++)
        {
            numbers[own + 1] = overlap[partner[own] * size + own] > 0 ? partner[own] + 1 : clusters.Contains(own + 1) ? ++last : 0;
        }
        return Array.ConvertAll(clusters, cluster => numbers[cluster]);
    }

    /// <summary>Each item's most frequent number after aligning, the lowest in a tie.</summary>
    public static int[] Modal(IReadOnlyList<int[]> solutions, int[] reference, Workspace workspace)
    {
        int[][] aligned = [.. solutions.Select(solution => Align(solution, reference, workspace))];
        int[] modal = new int[reference.Length], votes = new int[aligned.Max(solution => solution.Max()) + 1];
        for (int j = 0; j < modal.Length; j++)
        {
            Array.Clear(votes);
            foreach (int[] solution in aligned)
            {
                votes[solution[j]]++;
            }
            modal[j] = Array.IndexOf(votes, votes.Max());
        }
        return modal;
    }

    /// <summary>The number of items that are in another scale than in the reference, after aligning.</summary>
    public static int Errors(int[] clusters, int[] reference, Workspace workspace) => Align(clusters, reference, workspace).Where((cluster, j) => cluster != reference[j]).Count();
}
