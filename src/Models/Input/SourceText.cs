namespace Sim.Models.Input;

/// <summary>Text, and the place where it starts.</summary>
internal sealed record SourceText(string Text, Place Start);
