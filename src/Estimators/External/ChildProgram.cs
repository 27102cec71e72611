namespace Sim.Estimators.External;

/// <summary>A program to start: its command, and the texts of the files whose paths follow it as arguments.</summary>
internal sealed record ChildProgram(IReadOnlyList<string> Command, IReadOnlyList<(string Name, string Text)> Files)
{
    public string Key { get; } = string.Join('\0', [.. Command, .. Files.Select(file => file.Text)]);
}
