using System.Buffers;
using System.Globalization;

namespace Sim.Reports.Formats;

/// <summary>
/// Writes RFC 4180 fields. Text that a spreadsheet would run as a formula gets a leading apostrophe.
/// </summary>
internal sealed class CsvWriter(TextWriter output, string missing = "")
{
    private const int LongestNumber = 32;

    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",\"\n\r");
    private bool startsLine = true;

    public void Line(params ReadOnlySpan<string?> fields) => Texts(fields).EndLine();

    public CsvWriter Texts(params ReadOnlySpan<string?> fields)
    {
        foreach (string? field in fields)
        {
            Write(Escape(field ?? ""));
        }
        return this;
    }

    public CsvWriter Number(double value)
    {
        Span<char> digits = stackalloc char[LongestNumber];
        double withoutNegativeZero = value + 0.0;
        if (
            double.IsFinite(value)
            && withoutNegativeZero.TryFormat(digits, out int length, "R", CultureInfo.InvariantCulture)
        )
        {
            Write(digits[..length]);
        }
        else
        {
            Write(missing);
        }
        return this;
    }

    public CsvWriter Numbers(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            Number(value);
        }
        return this;
    }

    public void EndLine()
    {
        output.Write('\n');
        startsLine = true;
    }

    private static string Escape(string field)
    {
        string text = LooksLikeFormula(field) ? "'" + field : field;
        return text.AsSpan().ContainsAny(NeedsQuotes) ? '"' + text.Replace("\"", "\"\"") + '"' : text;
    }

    private static bool LooksLikeFormula(string field) =>
        field is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !Models.Input.Numbers.TryParse(field, out _);

    private void Write(ReadOnlySpan<char> field)
    {
        if (!startsLine)
        {
            output.Write(',');
        }
        output.Write(field);
        startsLine = false;
    }
}
