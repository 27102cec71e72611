using Sim.Estimators.Analyses;
using Sim.Models.Files;
using Sim.Models.Input;
using Sim.Numerics;
using Sim.Reports.Formats;

namespace Sim.Reports.Fits;

/// <summary>Completed data sets as mice's complete(imp, "long") gives them: .imp, .id, then the file's columns, used or not.</summary>
internal sealed class LongFormat(DataFile file, Sample sample, TextWriter output, bool withOriginal)
{
    private readonly CsvWriter csv = new(output, missing: "NA");
    private readonly RawRow[] cases = [.. file.Cases];
    private readonly (string Name, int Column, int Item)[] columns =
    [
        .. file
            .Names.Select((name, j) => (name, j, sample.Analysis.Items.IndexOf(name)))
            .Where(column => column.name.Length > 0),
    ];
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
        Write(++written, completed);
    }

    private void Write(int imputation, Matrix items)
    {
        for (int i = 0; i < cases.Length; i++)
        {
            csv.Numbers(imputation, i + 1);
            foreach ((_, int column, int item) in columns)
            {
                _ =
                    item >= 0
                        ? csv.Number(items[i, item])
                        : csv.Texts(file.IsMissing(cases[i].Cells[column]) ? "NA" : cases[i].Cells[column]);
            }
            csv.EndLine();
        }
    }
}
