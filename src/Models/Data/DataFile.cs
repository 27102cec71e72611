using Sim.Numerics;

namespace Sim.Models;

/// <summary>A comma-separated data file with a header row.</summary>
internal sealed class DataFile
{
    private readonly string path;
    private readonly List<(int Line, string[] Cells)> rows;

    public DataFile(string path)
    {
        this.path = path;
        string text = TextFile.Decode(TextFile.ReadBytes(path, Limits.DataFileBytes), path);
        rows = DelimitedText.Split(new SourceText(text, new Place(path, 1)), ',');
        Names = rows.Count > 1 ? rows[0].Cells : throw new Place(path).Fault("the file needs a header row and at least one case.");
        rows.RemoveAt(0);
    }

    public IReadOnlyList<string> Names { get; }

    public DataSet Read(IReadOnlyList<string> variables)
    {
        var values = new Matrix(rows.Count, variables.Count);
        for (int j = 0; j < variables.Count; j++)
        {
            int column = Names.Find(variables[j], new Place(path));
            for (int i = 0; i < rows.Count; i++)
            {
                var place = new Place(path, rows[i].Line);
                string cell = rows[i].Cells.Length == Names.Count ? rows[i].Cells[column] : throw place.Fault($"expected {Names.Count} values, as in the header.");
                values[i, j] = cell is "" or "NA" ? double.NaN
                    : Numbers.TryParse(cell, out double value) ? value
                    : throw place.Fault($"'{cell}' in column {variables[j]} is not a number. Write a missing value as NA.");
            }
        }
        return new DataSet(variables, values);
    }
}
