namespace Sim.Cli.Shell;

/// <summary>Results go to <paramref name="Output"/>; progress, warnings and errors go to <paramref name="Error"/>.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive = false)
{
    public void Warn(string message) => Error.WriteLine($"warning: {message}");
}

internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;
}
