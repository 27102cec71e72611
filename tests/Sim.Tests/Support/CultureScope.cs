using System.Globalization;

namespace Sim.Tests.Support;

/// <summary>
/// Sets the thread's culture until it is disposed. The tests have no culture data, like the program, so the culture
/// is made here.
/// </summary>
internal sealed class CultureScope : IDisposable
{
    private readonly CultureInfo usual = CultureInfo.CurrentCulture;

    public CultureScope(string name)
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        NumberFormatInfo numbers = culture.NumberFormat;
        numbers.NumberDecimalSeparator = ",";
        numbers.PercentDecimalSeparator = ",";
        (numbers.NumberGroupSeparator, numbers.NegativeSign, numbers.PercentPositivePattern) = name switch
        {
            "de-DE" => (".", "-", 0),
            "sv-SE" => ("\u00A0", "\u2212", 0),
            "tr-TR" => (".", "-", 2),
            _ => throw new ArgumentException($"The tests know no culture {name}.", nameof(name)),
        };
        culture.DateTimeFormat.DateSeparator = ".";
        CultureInfo.CurrentCulture = culture;
        Assert.Equal("1,5", $"{1.5}");
    }

    public void Dispose() => CultureInfo.CurrentCulture = usual;
}
