using Sim.Simulation.Measures;

namespace Sim.Reports.Comparison;

/// <summary>A printed value beside ours.</summary>
internal sealed record Verdict(PublishedValue Published, Measured Ours, double Z, string Word, string Reason)
{
    public const string Agrees = "agrees";
    public const string Differs = "differs";
    public const string Misprint = "misprint";
    public const string NotRun = "not-run";

    /// <summary>Whether only some of the value's cells, methods or terms have a result.</summary>
    public bool IsPartial { get; init; }
}
