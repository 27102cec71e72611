using Sim.Cli.Shell;
using Sim.Models;
using Sim.Models.Input;

namespace Sim.Cli.Slurm;

/// <summary>A time limit as sbatch reads it, where a bare number is minutes.</summary>
internal static class SlurmTime
{
    /// <summary>The text for sbatch, and what it means. A time with a unit, such as 12h, is converted.</summary>
    public static (string Argument, string Meaning) Read(string text)
    {
        if (text.ToUpperInvariant() is "UNLIMITED" or "INFINITE" or "0")
        {
            return (text, "no limit");
        }
        if (text.Length > 0 && char.IsAsciiLetter(text[^1]))
        {
            int minutes = (int)Math.Ceiling(Durations.Parse(text, "--time").TotalMinutes);
            return (Numbers.Whole(minutes), Durations.Show(TimeSpan.FromMinutes(minutes)));
        }
        TimeSpan limit = Parse(text)
            ?? throw new InputException(
                $"--time must be minutes, hours:minutes:seconds, days-hours or a time such as 12h, but is '{text}'."
            );
        return (text, Durations.Show(limit));
    }

    private static TimeSpan? Parse(string text)
    {
        string[] halves = text.Split('-');
        string[] fields = [.. halves.SelectMany(half => half.Split(':'))];
        if (halves.Length > 2 || (halves.Length == 2 && halves[0].Contains(':')) || !fields.All(IsNumber))
        {
            return null;
        }
        int[] numbers = Array.ConvertAll(fields, int.Parse);
        return (halves.Length == 2, numbers) switch
        {
            (false, [int minutes]) => new TimeSpan(0, minutes, 0),
            (false, [int minutes, int seconds]) => new TimeSpan(0, minutes, seconds),
            (false, [int hours, int minutes, int seconds]) => new TimeSpan(hours, minutes, seconds),
            (true, [int days, int hours]) => new TimeSpan(days, hours, 0, 0),
            (true, [int days, int hours, int minutes]) => new TimeSpan(days, hours, minutes, 0),
            (true, [int days, int hours, int minutes, int seconds]) => new TimeSpan(days, hours, minutes, seconds),
            _ => null,
        };
    }

    private static bool IsNumber(string field) => field.Length is > 0 and <= 6 && field.All(char.IsAsciiDigit);
}
