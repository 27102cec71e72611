using Sim.Models.Input;

namespace Sim.Models.Data;

/// <summary>The variables of a data set, in column order. All are numeric.</summary>
internal sealed class Schema(IReadOnlyList<string> names)
{
    public IReadOnlyList<string> Names => names;

    /// <summary>Null where all cases form one group.</summary>
    public CaseGroups? Groups { get; init; }

    public int Count => names.Count;

    /// <summary>-1 for a name that is not there.</summary>
    public int IndexOf(string name) => names.IndexOf(name);
}
