namespace Sim.Tests.Simulation.Running;

/// <summary>One unbroken run, long enough to be saved in several parts.</summary>
public sealed class UnbrokenRun : IDisposable
{
    private readonly Scratch scratch = new();

    public UnbrokenRun()
    {
        Folder = scratch.Run(Study, "whole");
        Rows = Scratch.Rows(Folder);
    }

    public static string Study => Scratch.SmallStudy.Replace("replications: 12", "replications: 2500");

    public string Folder { get; }

    public string Rows { get; }

    public void Dispose() => scratch.Dispose();
}
