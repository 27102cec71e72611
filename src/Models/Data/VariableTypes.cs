namespace Sim.Models.Data;

/// <summary>The variables that are not just numbers.</summary>
internal sealed record VariableTypes
{
    /// <summary>Each with the values that it can have, in order.</summary>
    public IReadOnlyDictionary<string, double[]> Ordered { get; init; } = new Dictionary<string, double[]>();

    /// <summary>Columns of text, each with its labels. The data hold their positions, from 1.</summary>
    public IReadOnlyDictionary<string, string[]> Nominal { get; init; } = new Dictionary<string, string[]>();
}
