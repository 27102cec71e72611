namespace Sim.Estimators.Imputation.Chained;

/// <summary>An item with missing values. Items that are missing in the same rows share those arrays.</summary>
/// <param name="Name">Its name, for messages.</param>
/// <param name="Index">Its position among the items.</param>
/// <param name="Observed">The rows that have it.</param>
/// <param name="Missing">The rows that lack it.</param>
internal sealed record IncompleteItem(string Name, int Index, int[] Observed, int[] Missing)
{
    /// <summary>Its column in the chains, where the constant comes first.</summary>
    public int Column => Index + 1;
}
