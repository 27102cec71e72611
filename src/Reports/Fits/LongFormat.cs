using Sim.Estimators.Analyses;
using Sim.Models.Files;
using Sim.Models.Input;
using Sim.Numerics;
using Sim.Reports.Formats;

namespace Sim.Reports.Fits;

/// <summary>
/// Completed data sets as mice's complete(imp, "long") gives them: .imp, .id, then the file's columns, used or not.
/// An observed cell is copied from the file, and never passes through a number.
/// </summary>
internal sealed class LongFormat
{
    private const string Missing = "NA";

    private readonly DataFile file;
    private readonly Analysis analysis;
    private readonly bool withOriginal;
    private readonly ObservedCells cells;
    private readonly FileColumn[] columns;
    private readonly int[]? rowOfCase;
    private int written;

    /// <param name="file">The data.</param>
    /// <param name="sample">What was read of it.</param>
    /// <param name="imputesAuxiliary">Whether the method fills in the auxiliary variables too.</param>
    /// <param name="withOriginal">Whether the incomplete data come first.</param>
    public LongFormat(DataFile file, Sample sample, bool imputesAuxiliary, bool withOriginal)
    {
        this.file = file;
        analysis = sample.Analysis;
        rowOfCase = sample.Data.Schema.Groups?.RowOfCase;
        this.withOriginal = withOriginal;
        cells = new ObservedCells(file, [.. analysis.Columns.Except(analysis.Types.Nominal.Keys)]);
        FileColumn ColumnOf(string name, int position)
        {
            int item = analysis.Items.IndexOf(name);
            bool isImputed = item >= 0 && (imputesAuxiliary || analysis.ScoredItems.Contains(item));
            return new FileColumn(name, position, isImputed ? item : null);
        }
        columns = [.. file.Names.Select(ColumnOf).Where(column => column.Name.Length > 0 || HoldsData(column))];
    }

    /// <summary>What the completed data lack, and where they differ from the file.</summary>
    public IEnumerable<string> Warnings =>
        columns
            .Where(column => column.Item is null)
            .SelectMany(column => new[] { NotImputed(column), Guarded(column) })
            .OfType<string>();

    public void Add(Matrix completed, TextWriter output)
    {
        var csv = new CsvWriter(output, Missing);
        if (written == 0)
        {
            csv.Texts(".imp", ".id");
            Array.ForEach(columns, column => csv.Datum(file.Headings[column.Position]));
            csv.EndLine();
            if (withOriginal)
            {
                Write(csv, null);
            }
        }
        written++;
        Write(csv, completed);
    }

    private static void WriteImputed(CsvWriter csv, double value, string[]? labels)
    {
        if (labels is null)
        {
            csv.Number(value);
        }
        else
        {
            csv.Datum(labels[(int)value - 1]);
        }
    }

    private static string NameOf(FileColumn column) =>
        column.Name.Length > 0 ? $"'{column.Name}'" : $"column {column.Position + 1}";

    /// <summary>A column without a name may be empty, or only number the rows as .id does.</summary>
    private bool HoldsData(FileColumn column) =>
        cells.Column(column.Position).Where((cell, i) => cell is not null && cell != Numbers.Whole(i + 1)).Any();

    private string? NotImputed(FileColumn column)
    {
        int gaps = cells.Column(column.Position).Count(cell => cell is null);
        if (gaps > 0)
        {
            return $"{NameOf(column)} stays incomplete, with {gaps} of {cells.Rows} values missing: {Reason(column)}";
        }
        bool isSpoiledByText = file.Contents[column.Position] is { Texts: > 0, IsMostlyText: false };
        bool takesAllNumbers = analysis.Scales is [{ IsDeclared: false }];
        return isSpoiledByText && takesAllNumbers ? $"{NameOf(column)} is not used: {Reason(column)}" : null;
    }

    private string Reason(FileColumn column) =>
        file.Contents[column.Position] switch
        {
            { IsMostlyText: true } =>
                $"it holds text, which only mi imputes: from 2 to {Limits.Categories} labels, and beside a model or scales as an auxiliary variable.",
            { FirstText: (string cell, int line) } => $"'{DataFile.Shortened(cell)}' on line {line} is not a number. "
                + "Correct it or, if it means a missing value, declare it with --missing.",
            { Numbers: 0 } => "it has no observed value.",
            _ when column.Name.Length == 0 => "it has no name. Give it one.",
            _ when analysis.Items.Contains(column.Name) =>
                "this method does not impute auxiliary variables. Use mni or chained equations.",
            _ => "the analysis does not use it. Name it in --auxiliary to impute it.",
        };

    private string? Guarded(FileColumn column)
    {
        int count = cells.Column(column.Position).Count(cell => cell is not null && CsvWriter.IsFormula(cell));
        return count == 0
            ? null
            : $"{NameOf(column)} has text that a spreadsheet would run as a formula, in {count} of {cells.Rows} cases. "
                + "It is written with an apostrophe before it.";
    }

    private void Write(CsvWriter csv, Matrix? completed)
    {
        for (int i = 0; i < cells.Rows; i++)
        {
            int row = rowOfCase?[i] ?? i;
            csv.Numbers(written, i + 1);
            foreach (FileColumn column in columns)
            {
                string[]? labels = analysis.Types.Nominal.GetValueOrDefault(column.Name);
                if (cells[i, column.Position] is string observed && (labels is null || observed.Trim() != "."))
                {
                    csv.Datum(observed);
                }
                else if (completed is Matrix items && column.Item is int item && row >= 0)
                {
                    WriteImputed(csv, items[row, item], labels);
                }
                else
                {
                    csv.Texts(Missing);
                }
            }
            csv.EndLine();
        }
    }

    /// <summary>A column's position in the file and, if it is imputed, among the items.</summary>
    private sealed record FileColumn(string Name, int Position, int? Item);
}
