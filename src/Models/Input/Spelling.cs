namespace Sim.Models.Input;

/// <summary>Suggests the name that was probably meant.</summary>
internal static class Spelling
{
    private const int MostListed = 16;
    private const int LongestCompared = 60;

    /// <summary>A sentence with the nearest valid name and, where they are few, all of them.</summary>
    public static string Advice(string wrong, IEnumerable<string> valid)
    {
        string[] names = [.. valid.Distinct()];
        if (names.Length == 0)
        {
            return "There are none to choose from.";
        }
        string nearest = names.MinBy(name => Distance(Comparable(wrong), Comparable(name)))!;
        return names.Length is 1 or > MostListed
            ? $"Did you mean '{nearest}'?"
            : $"Did you mean '{nearest}'? Valid: {string.Join(", ", names)}.";
    }

    private static string Comparable(string name) => name[..Math.Min(name.Length, LongestCompared)].ToUpperInvariant();

    /// <summary>Edits, with a swap of neighbours counted as one (optimal string alignment).</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }
                int byDeletion = cost[i - 1, j] + 1;
                int byInsertion = cost[i, j - 1] + 1;
                int bySubstitution = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(Math.Min(byDeletion, byInsertion), bySubstitution);
                bool isSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (isSwap)
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }
        return cost[a.Length, b.Length];
    }
}
