using System.Globalization;
using System.Text;

namespace Sim.Models.Files;

/// <summary>A value of a binary file as text that loses nothing and that R reads.</summary>
internal static class CellText
{
    /// <summary>A whole number below this could be an id, and is written with all its digits.</summary>
    private const double LargestId = 1e21;

    public static string Of(object? value) =>
        value switch
        {
            null => "",
            bool flag => flag ? "1" : "0",
            byte[] text => Encoding.UTF8.GetString(text),
            double number when double.IsInteger(number) && Math.Abs(number) < LargestId => Format(number + 0.0, "F0"),
            DateTime time when time.TimeOfDay == TimeSpan.Zero => Format(time, "yyyy-MM-dd"),
            DateTime time => Format(time, "yyyy-MM-dd HH:mm:ss.FFFFFFF"),
            DateOnly day => Format(day, "yyyy-MM-dd"),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private static string Format(IFormattable value, string format) =>
        value.ToString(format, CultureInfo.InvariantCulture);
}
