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
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }
        return cost[a.Length, b.Length];
    }
}
