namespace Sim.Reports.Figures;

/// <summary>A drawn figure.</summary>
internal sealed record Figure(string Id, string Title, string Note, string Svg, int Width)
{
    /// <summary>The id, with each character that is not safe in a file name written in hexadecimal.</summary>
    public string FileName => string.Concat(Id.Select(SafeInFileName)) + ".svg";

    private static string SafeInFileName(char c) =>
        char.IsLetterOrDigit(c) || c is '-' or '_' ? c.ToString() : $"_{(int)c:x}";
}
