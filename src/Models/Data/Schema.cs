using Sim.Models.Input;

namespace Sim.Models.Data;

/// <summary>The variables of a data set, in column order. All are numeric, and all cases form one group.</summary>
internal sealed class Schema(IReadOnlyList<string> names)
{
    public IReadOnlyList<string> Names => names;

    public int Count => names.Count;

    /// <summary>-1 for a name that is not there.</summary>
    public int IndexOf(string name) => names.IndexOf(name);
}
