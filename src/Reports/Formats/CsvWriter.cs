using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Sim.Reports.Formats;

/// <summary>
/// Writes RFC 4180 fields. Text that a spreadsheet would run as a formula gets a leading apostrophe.
/// </summary>
internal sealed partial class CsvWriter(TextWriter output, string missing = "")
{
    private const int LongestNumber = 32;

    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",\"\n\r");
    private bool startsLine = true;

    /// <summary>
    /// Whether a cell of a user's data starts with =, or with a sign and then calls a function or a program. A
    /// telephone number, a handle or a dash does neither.
    /// </summary>
    public static bool IsFormula(string cell) => Formula().IsMatch(cell);

    public void Line(params ReadOnlySpan<string?> fields) => Texts(fields).EndLine();

    public CsvWriter Texts(params ReadOnlySpan<string?> fields)
    {
        foreach (string? field in fields)
        {
            Write(Escape(field ?? ""));
        }
        return this;
    }

    /// <summary>Writes a cell of a user's data, which only <see cref="IsFormula"/> can change.</summary>
    public void Datum(string cell) => Write(Quoted(IsFormula(cell) ? "'" + cell : cell));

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

    private static string Escape(string field) => Quoted(LooksLikeFormula(field) ? "'" + field : field);

    private static string Quoted(string text)
    {
        bool isPadded = text.AsSpan().Trim().Length < text.Length;
        return isPadded || text.AsSpan().ContainsAny(NeedsQuotes) ? '"' + text.Replace("\"", "\"\"") + '"' : text;
    }

    [GeneratedRegex(
        @"^\s*(=.*\w|[-+@].*([A-Za-z][0-9]*\(|\|.*!))",
        RegexOptions.Singleline | RegexOptions.NonBacktracking
    )]
    private static partial Regex Formula();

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
