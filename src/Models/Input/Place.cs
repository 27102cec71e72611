namespace Sim.Models.Input;

/// <summary>A line of a file; line 0 stands for the whole file.</summary>
internal readonly record struct Place(string File, int Line = 0)
{
    public Place Down(int lines) => this with { Line = Line + lines };

    public InputException Fault(string message) => new($"{this}: {message}");

    public override string ToString() => Line > 0 ? $"{File}, line {Line}" : File;
}
