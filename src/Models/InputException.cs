namespace Sim.Models;

/// <summary>
/// Input that cannot be used. The message has a line for each fault, naming the file, the place and the fix.
/// </summary>
public sealed class InputException : Exception
{
    /// <summary>Reports one fault.</summary>
    public InputException(string message)
        : this([message]) { }

    internal InputException(IReadOnlyList<string> faults)
        : base(string.Join('\n', faults)) => Faults = faults;

    internal IReadOnlyList<string> Faults { get; }
}
