using System.Globalization;

namespace Sim.Models.Input;

/// <summary>Numbers as text, the same under every locale.</summary>
internal static class Numbers
{
    public static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>The shortest text that reads back as the same number; empty for a missing one.</summary>
    public static string Exact(double value)
    {
        // Adding 0 takes the sign off a negative zero.
        return double.IsFinite(value) ? (value + 0.0).ToString("R", CultureInfo.InvariantCulture) : "";
    }

    /// <summary>A level such as 0.95, as 95%.</summary>
    public static string Percent(double share) => $"{Exact(Math.Round(100 * share, 10))}%";

    public static string Whole(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>With a fixed number of decimals and no sign on zero; empty for a missing number.</summary>
    public static string Fixed(double value, int decimals)
    {
        string text = double.IsFinite(value) ? value.ToString("F" + Whole(decimals), CultureInfo.InvariantCulture) : "";
        return text.AsSpan().ContainsAnyInRange('1', '9') ? text : text.TrimStart('-');
    }

    /// <summary>To four significant digits, for messages.</summary>
    public static string Brief(double value) => value.ToString("G4", CultureInfo.InvariantCulture);
}
