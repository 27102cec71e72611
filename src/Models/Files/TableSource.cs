namespace Sim.Models.Files;

/// <summary>One way to read a file as rows.</summary>
internal sealed record TableSource(IEnumerable<RawRow> Rows)
{
    /// <summary>Null unless the file is text.</summary>
    public char? Separator { get; init; }

    /// <summary>The format itself says that the first row holds the names, and that every other is a case.</summary>
    public bool HasOnlyCases { get; init; }
}
