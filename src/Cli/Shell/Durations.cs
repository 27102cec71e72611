using Sim.Models;
using Sim.Models.Input;

namespace Sim.Cli.Shell;

/// <summary>Lengths of time, as people write and read them.</summary>
internal static class Durations
{
    /// <summary>The longest that a timer can wait.</summary>
    private const int MostDays = 49;

    /// <summary>A number of seconds, a number with s, m, h or d, or [hours:]minutes:seconds.</summary>
    public static TimeSpan Parse(string text, string option)
    {
        string number = text.TrimEnd("sminhd".ToCharArray());
        string unit = text[number.Length..];
        double seconds = SecondsIn(unit) * Sexagesimal(number);
        if (seconds is not (> 0 and <= MostDays * TimeSpan.SecondsPerDay))
        {
            throw new InputException(
                $"{option} must be a time of at most {MostDays} days, as in 90s, 30m, 12h or 1:30:00, but is '{text}'."
            );
        }
        return TimeSpan.FromSeconds(seconds);
    }

    public static string Show(TimeSpan time)
    {
        if (time.TotalHours >= 1)
        {
            return $"{(long)time.TotalHours} h {time.Minutes} min";
        }
        if (time.TotalMinutes >= 1)
        {
            return $"{time.Minutes} min {time.Seconds} s";
        }
        return $"{Numbers.Fixed(time.TotalSeconds, 1)} s";
    }

    private static double SecondsIn(string unit) =>
        unit switch
        {
            "" or "s" => 1,
            "m" or "min" => TimeSpan.SecondsPerMinute,
            "h" => TimeSpan.SecondsPerHour,
            "d" => TimeSpan.SecondsPerDay,
            _ => double.NaN,
        };

    /// <summary>Up to three numbers with colons between them, each worth 60 of the next; NaN for other text.</summary>
    private static double Sexagesimal(string text)
    {
        double total = 0;
        foreach (string number in text.Split(':', 3))
        {
            if (!Numbers.TryParse(number, out double value) || value < 0)
            {
                return double.NaN;
            }
            total = 60 * total + value;
        }
        return total;
    }
}
