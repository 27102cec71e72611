namespace Sim.Reports.Figures;

/// <summary>A drawn figure. Its id is safe as a file name.</summary>
internal sealed record Figure(string Id, string Title, string Note, string Svg, int Width)
{
    public string FileName =>
        string.Concat(Id.Select(c => char.IsLetterOrDigit(c) || c is '-' or '_' ? c.ToString() : $"_{(int)c:x}"))
        + ".svg";
}
