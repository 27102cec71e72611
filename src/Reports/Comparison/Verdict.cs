using Sim.Simulation.Measures;

namespace Sim.Reports.Comparison;

/// <summary>A printed value beside ours.</summary>
internal sealed record Verdict(PublishedValue Published, Measured Ours, double Z, string Word, string Reason)
{
    public const string Agrees = "agrees";
    public const string Differs = "differs";
    public const string Misprint = "misprint";
    public const string NotRun = "not-run";
}
