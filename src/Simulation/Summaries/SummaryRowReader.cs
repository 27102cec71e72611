using Sim.Models.Syntax;
using Sim.Simulation.Measures;
using Sim.Simulation.Store;

namespace Sim.Simulation.Summaries;

/// <summary>Reads the rows of a summary file. Its texts repeat from row to row, so each is kept once.</summary>
internal sealed class SummaryRowReader
{
    private readonly ParquetInput input;
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> knownTexts;
    private readonly Dictionary<string, Term> knownTerms = [];
    private readonly Dictionary<string, List<SummaryRow>> cells = [];

    private SummaryRowReader(ParquetInput input)
    {
        this.input = input;
        knownTexts = new HashSet<string>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
    }

    /// <summary>By cell key.</summary>
    public static Dictionary<string, List<SummaryRow>> Read(ParquetInput input)
    {
        var reader = new SummaryRowReader(input);
        for (int group = 0; group < input.GroupCount; group++)
        {
            reader.ReadGroup(group);
        }
        return reader.cells;
    }

    private void ReadGroup(int group)
    {
        string?[] keys = ReadTexts(group, "cell");
        string?[] methods = ReadTexts(group, "method");
        string?[] terms = ReadTexts(group, "term");
        string?[] measures = ReadTexts(group, "measure");
        double[] values = ReadNumbers(group, "value");
        double[] errors = ReadNumbers(group, "mcse");
        int[] used = input.ReadAll<int, int>(group, "used", count => count ?? 0);
        for (int i = 0; i < keys.Length; i++)
        {
            string key = keys[i] ?? "";
            var measured = new Measured(values[i], errors[i]);
            cells.TryAdd(key, []);
            cells[key].Add(new SummaryRow(methods[i], TermOf(terms[i]), measures[i]!, measured, used[i]));
        }
    }

    private string?[] ReadTexts(int group, string column) =>
        input.ReadAll<ReadOnlyMemory<char>, string?>(group, column, TextOf);

    private double[] ReadNumbers(int group, string column) =>
        input.ReadAll<double, double>(group, column, value => value ?? double.NaN);

    private string? TextOf(ReadOnlyMemory<char>? stored)
    {
        if (stored is not ReadOnlyMemory<char> characters)
        {
            return null;
        }
        if (!knownTexts.TryGetValue(characters.Span, out string? text))
        {
            text = characters.ToString();
            knownTexts.Set.Add(text);
        }
        return text;
    }

    private Term? TermOf(string? text)
    {
        if (text is null)
        {
            return null;
        }
        if (!knownTerms.TryGetValue(text, out Term? term))
        {
            term = Term.Parse(text);
            knownTerms[text] = term;
        }
        return term;
    }
}
