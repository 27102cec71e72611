using Sim.Numerics;

namespace Sim.Estimators.Scaling;

/// <summary>
/// Compares and combines divisions of items into numbered scales, where 0 is no scale (van Ginkel et al., 2007).
/// </summary>
internal static class Clusterings
{
    /// <summary>
    /// Renumbers the scales so that the most items agree with the reference. Scales left unpaired or without overlap
    /// get the numbers after the reference's last, in their own order. Among equally good pairings, earlier scales get
    /// lower numbers.
    /// </summary>
    public static int[] Align(int[] clusters, int[] reference, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        int last = reference.Max();
        int size = Math.Max(clusters.Max(), last);
        Span<int> overlap = workspace.Span<int>(size * size);
        Span<int> partner = workspace.Span<int>(size);
        for (int j = 0; j < clusters.Length; j++)
        {
            if (clusters[j] > 0 && reference[j] > 0)
            {
                overlap[(reference[j] - 1) * size + clusters[j] - 1]++;
            }
        }
        Pair(overlap, partner, workspace);
        var numbers = new int[size + 1];
        for (int own = 0; own < size; own++)
        {
            if (overlap[partner[own] * size + own] > 0)
            {
                numbers[own + 1] = partner[own] + 1;
            }
            else if (clusters.Contains(own + 1))
            {
                last++;
                numbers[own + 1] = last;
            }
        }
        return Array.ConvertAll(clusters, cluster => numbers[cluster]);
    }

    /// <summary>Each item's most frequent number after aligning, the lowest in a tie.</summary>
    public static int[] Modal(IReadOnlyList<int[]> solutions, int[] reference, Workspace workspace)
    {
        int[][] aligned = [.. solutions.Select(solution => Align(solution, reference, workspace))];
        int[] modal = new int[reference.Length];
        int[] votes = new int[aligned.Max(solution => solution.Max()) + 1];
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
    public static int Errors(int[] clusters, int[] reference, Workspace workspace) =>
        Align(clusters, reference, workspace).Where((cluster, j) => cluster != reference[j]).Count();

    /// <summary>Settles the scales in order, each on the lowest partner that still allows the best total.</summary>
    private static void Pair(Span<int> overlap, Span<int> partner, Workspace workspace)
    {
        int size = partner.Length;
        int best = Matching.Maximise(overlap, partner, workspace);
        Span<int> trial = workspace.Span<int>(overlap.Length);
        Span<int> other = workspace.Span<int>(size);
        for (int own = 0; own < size; own++)
        {
            for (int lower = 0; lower < size; lower++)
            {
                bool isPaired = overlap[partner[own] * size + own] > 0;
                if (isPaired && lower >= partner[own])
                {
                    break;
                }
                if (overlap[lower * size + own] == 0)
                {
                    continue;
                }
                overlap.CopyTo(trial);
                Settle(trial, size, lower, own);
                if (Matching.Maximise(trial, other, workspace) == best)
                {
                    other.CopyTo(partner);
                }
            }
            if (overlap[partner[own] * size + own] > 0)
            {
                Settle(overlap, size, partner[own], own);
            }
        }
    }

    /// <summary>Leaves two scales no overlap but with each other.</summary>
    private static void Settle(Span<int> overlap, int size, int reference, int own)
    {
        int shared = overlap[reference * size + own];
        for (int k = 0; k < size; k++)
        {
            overlap[reference * size + k] = 0;
            overlap[k * size + own] = 0;
        }
        overlap[reference * size + own] = shared;
    }
}
