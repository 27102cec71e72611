using Sim.Estimators.Analyses;
using Sim.Models.Files;
using Sim.Models.Input;
using Sim.Numerics;
using Sim.Reports.Formats;

namespace Sim.Reports.Fits;

/// <summary>
/// Completed data sets as mice's complete(imp, "long") gives them: .imp, .id, then the file's columns, used or not.
/// </summary>
internal sealed class LongFormat(DataFile file, Sample sample, TextWriter output, bool withOriginal)
{
    private const string Missing = "NA";

    private readonly CsvWriter csv = new(output, Missing);
    private readonly RawRow[] cases = [.. file.Cases];
    private readonly FileColumn[] columns = NamedColumns(file, sample.Analysis);
    private int written;

    public void Add(Matrix completed)
    {
        if (written == 0)
        {
            csv.Line([".imp", ".id", .. columns.Select(column => column.Name)]);
            if (withOriginal)
            {
                Write(0, sample.Items);
            }
        }
        written++;
        Write(written, completed);
    }

    private static FileColumn[] NamedColumns(DataFile file, Analysis analysis)
    {
        IEnumerable<FileColumn> all = file.Names.Select(
            (name, j) => new FileColumn(name, j, analysis.Items.IndexOf(name))
        );
        return [.. all.Where(column => column.Name.Length > 0)];
    }

    private void Write(int imputation, Matrix items)
    {
        for (int i = 0; i < cases.Length; i++)
        {
            csv.Numbers(imputation, i + 1);
            foreach (FileColumn column in columns)
            {
                if (column.Item >= 0)
                {
                    csv.Number(items[i, column.Item]);
                }
                else
                {
                    string text = cases[i].Cells[column.Position];
                    csv.Texts(file.IsMissing(text) ? Missing : text);
                }
            }
            csv.EndLine();
        }
    }

    /// <summary>A column's position in the file, and among the items; -1 if it is not an item.</summary>
    private sealed record FileColumn(string Name, int Position, int Item);
}
