namespace Sim.Reports.Formats;

/// <summary>Text that a user wrote, made safe to show.</summary>
internal static class UserText
{
    /// <summary>Line breaks and terminal escapes become spaces.</summary>
    public static string OneLine(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)) : text;
}
