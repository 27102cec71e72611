using System.Buffers;
using System.Globalization;

namespace Sim.Reports.Formats;

/// <summary>Writes RFC 4180 fields. Text that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
internal sealed class CsvWriter(TextWriter output, string missing = "")
{
    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",\"\n\r");
    private bool startsLine = true;

    public void Line(params ReadOnlySpan<string?> fields) => Texts(fields).EndLine();

    public CsvWriter Texts(params ReadOnlySpan<string?> fields)
    {
        foreach (string? field in fields)
        {
            string? text =
                field is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !Models.Input.Numbers.TryParse(field, out _)
                    ? "'" + field
                    : field;
            Write(text.AsSpan().ContainsAny(NeedsQuotes) ? $"\"{text!.Replace("\"", "\"\"")}\"" : text);
        }
        return this;
    }

    public CsvWriter Number(double value)
    {
        Span<char> digits = stackalloc char[32];
        Write(
            double.IsFinite(value) && (value + 0.0).TryFormat(digits, out int length, "R", CultureInfo.InvariantCulture)
                ? digits[..length]
                : missing
        );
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

    private void Write(ReadOnlySpan<char> field)
    {
        output.Write(startsLine ? "" : ",");
        output.Write(field);
        startsLine = false;
    }
}
