namespace Sim.Models.Files;

/// <summary>A row of a file, as trimmed text.</summary>
internal sealed record RawRow(int Line, string[] Cells)
{
    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

    /// <summary>The number of cells up to the last that holds anything.</summary>
    public int Filled => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public static string Trimmed(string cell) => cell.Trim().Trim('\u200B', '\uFEFF');
}
