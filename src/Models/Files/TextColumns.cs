using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>Reads columns of text as nominal variables.</summary>
internal static class TextColumns
{
    /// <summary>Null for a missing value. Among names, a word such as "Null" is a name too.</summary>
    public static string? LabelOf(string cell, NumberReader reader) =>
        cell is "" or "NA" or "." || reader.IsDeclaredMissing(cell) ? null : Accents.Composed(cell);

    /// <summary>The labels of those columns that hold text with few values, in order of first appearance. Ids are none.</summary>
    public static Dictionary<string, string[]> Among(IEnumerable<string> names, DataFile file)
    {
        NumberReader reader = file.NewReader();
        Dictionary<string, string[]> nominal = [];
        foreach (
            string name in names
                .Where(name => name.Length > 0 && file.Names.Count(other => other == name) == 1)
                .Distinct()
        )
        {
            int column = file.Names.IndexOf(name);
            string[] cells = file.Contents[column].IsMostlyText
                ? [.. file.Cases.Select(row => LabelOf(row.Cells[column], reader)).OfType<string>()]
                : [];
            string[] labels = [.. cells.Distinct()];
            if (labels.Length is >= 2 and <= Limits.Categories && labels.Length < cells.Length)
            {
                nominal[name] = labels;
            }
        }
        return nominal;
    }

    /// <summary>A warning for each set of labels that differ only in case, width, spaces or a closing full stop.</summary>
    public static IEnumerable<string> Doubts(string column, IEnumerable<string> labels, string counted) =>
        from same in labels.GroupBy(Folded, StringComparer.OrdinalIgnoreCase)
        let alike = same.ToArray()
        where alike.Length > 1
        select $"'{alike[0]}' and '{alike[1]}' count as two {counted} of '{column}'. If they are one, spell them alike.";

    /// <summary>A warning for each label that would be a missing value among numbers.</summary>
    public static IEnumerable<string> LookingMissing(string column, IEnumerable<string> labels, NumberReader reader) =>
        labels
            .Where(reader.IsMissing)
            .Select(label =>
                $"'{label}' counts as a category of '{column}'. If it means a missing value, declare it with --missing."
            );

    private static string Folded(string label)
    {
        const int FullWidthOffset = '\uFF01' - '!';
        static char Narrow(char c) => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - FullWidthOffset) : c;
        return string.Concat(label.Where(c => !char.IsWhiteSpace(c)).Select(Narrow)).TrimEnd('.');
    }
}
