using Sim.Reports.Formats;

namespace Sim.Reports.Tables;

/// <summary>What a command that prints a study's tables says on standard error.</summary>
internal static class TableWarnings
{
    public static IEnumerable<string> Of(IEnumerable<Table> tables, string format)
    {
        foreach (Table table in tables)
        {
            // A mark would keep a number in CSV from parsing.
            string[] unmarked = format == "csv" ? [.. table.MarkedEntries()] : [];
            if (unmarked.Length > 0)
            {
                string entries = string.Join(", ", unmarked.Select(entry => $"[{entry}]"));
                yield return $"Table {table.Id}: These average only some of their cells, methods or terms: {entries}.";
            }
            foreach (string warning in table.Warnings)
            {
                yield return $"Table {table.Id}: {warning}";
            }
        }
    }
}
