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
        double unit = text[number.Length..] switch
        {
            "" or "s" => 1,
            "m" or "min" => 60,
            "h" => 3600,
            "d" => 86_400,
            _ => double.NaN,
        };
        double seconds =
            unit
            * number
                .Split(':', 3)
                .Aggregate(0.0, (sum, part) =>
                    Numbers.TryParse(part, out double value) && value >= 0 ? 60 * sum + value : double.NaN
                );
        return seconds is > 0 and <= MostDays * 86_400
            ? TimeSpan.FromSeconds(seconds)
            : throw new InputException(
                $"{option} must be a time of at most {MostDays} days, as in 90s, 30m, 12h or 1:30:00, but is '{text}'."
            );
    }

    public static string Show(TimeSpan time) =>
        time.TotalHours >= 1 ? $"{(long)time.TotalHours} h {time.Minutes} min"
        : time.TotalMinutes >= 1 ? $"{time.Minutes} min {time.Seconds} s"
        : $"{Numbers.Fixed(time.TotalSeconds, 1)} s";
}
