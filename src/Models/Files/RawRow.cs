namespace Sim.Models.Files;

/// <summary>A row of a file, as text.</summary>
/// <param name="Line">Where it starts.</param>
/// <param name="Cells">The cells, trimmed.</param>
/// <param name="Written">The cells with the spaces that belong to them, such as those inside quotation marks.</param>
internal sealed record RawRow(int Line, string[] Cells, string[] Written)
{
    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

    /// <summary>The number of cells up to the last that holds anything.</summary>
    public int Filled => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public static RawRow Of(int line, string[] written)
    {
        bool isPadded = Array.Exists(written, cell => Trimmed(cell).Length < cell.Length);
        return new RawRow(line, isPadded ? Array.ConvertAll(written, Trimmed) : written, written);
    }

    public RawRow Take(int count) => count == Cells.Length ? this : new RawRow(Line, Cells[..count], Written[..count]);

    private static string Trimmed(string cell) => cell.Trim().Trim('\u200B', '\uFEFF');
}
