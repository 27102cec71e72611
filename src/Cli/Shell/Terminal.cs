using Sim.Reports.Formats;

namespace Sim.Cli.Shell;

/// <summary>
/// Results go to <paramref name="Output"/>; progress, warnings and errors go to <paramref name="Error"/>.
/// </summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool IsInteractive = false)
{
    public void Note(string message) => Error.WriteLine($"note: {UserText.OneLine(message)}");

    public void Warn(string message) => Error.WriteLine($"warning: {message}");

    public void WarnOfEach(IEnumerable<string> messages)
    {
        foreach (string message in messages)
        {
            Warn(UserText.OneLine(message));
        }
    }
}
