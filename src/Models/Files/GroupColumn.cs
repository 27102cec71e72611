using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Models.Files;

/// <summary>Sorts the cases of a file by a column of text or numbers, with the groups in order of first appearance.</summary>
internal static class GroupColumn
{
    private const int MostLinesNamed = 10;

    /// <param name="file">The file.</param>
    /// <param name="column">The column's name.</param>
    /// <param name="place">What names it.</param>
    /// <param name="warn">Hears of cases without a group, and of names that look mistyped.</param>
    public static CaseGroups Read(DataFile file, string column, Place place, Action<string> warn)
    {
        int position = file.ColumnOf(column, place);
        ColumnContents contents = file.Contents[position];
        NumberReader reader = file.NewReader();
        char mark = contents.ReadsWith('.') ? '.' : ',';
        string? NameOf(string cell)
        {
            if (contents.IsNumeric)
            {
                return reader.Parse(cell, mark) is double value && !double.IsNaN(value) ? Numbers.Exact(value) : null;
            }
            return TextColumns.LabelOf(cell, reader);
        }

        (int Line, string? Name)[] cases = [.. file.Cases.Select(row => (row.Line, NameOf(row.Cells[position])))];
        IGrouping<string, int>[] groups =
        [
            .. Enumerable.Range(0, cases.Length).Where(i => cases[i].Name is not null).GroupBy(i => cases[i].Name!),
        ];
        if (groups.Length is < 2 or > Limits.Groups)
        {
            throw place.Fault(
                $"'{column}' must have from 2 to {Limits.Groups} different values, and has {groups.Length}. Choose another column."
            );
        }
        WarnOfDoubts(
            column,
            [.. groups.Select(group => group.Key)],
            [.. cases.Where(each => each.Name is null).Select(each => each.Line)],
            warn
        );

        int[] rowOfCase = [.. cases.Select(_ => -1)];
        foreach ((int row, int original) in groups.SelectMany(group => group).Index())
        {
            rowOfCase[original] = row;
        }
        return new CaseGroups([.. groups.Select(group => group.Key)], [.. groups.Select(group => group.Count())])
        {
            RowOfCase = rowOfCase,
        };
    }

    /// <summary>The cases that have a group, group by group.</summary>
    public static DataSet Sorted(DataSet data, CaseGroups groups)
    {
        var values = new Matrix(groups.Sizes.Sum(), data.Values.Columns);
        foreach ((int original, int row) in groups.RowOfCase!.Index().Where(each => each.Item >= 0))
        {
            data.Values.Row(original).CopyTo(values.Row(row));
        }
        return new DataSet(new Schema(data.Names) { Groups = groups }, values);
    }

    private static void WarnOfDoubts(string column, string[] names, int[] linesWithout, Action<string> warn)
    {
        if (linesWithout.Length > 0)
        {
            string lines =
                string.Join(", ", linesWithout.Take(MostLinesNamed))
                + (linesWithout.Length > MostLinesNamed ? ", ..." : "");
            warn($"cases without a value of '{column}' are left out: {linesWithout.Length} in all, on lines {lines}.");
        }
        foreach (string doubt in TextColumns.Doubts(column, names, "groups"))
        {
            warn(doubt);
        }
    }
}
