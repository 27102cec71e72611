using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models.Input;
using Sim.Reports.Tables;
using Sim.Simulation.Running;
using Sim.Simulation.Studies;

namespace Sim.Cli.Commands;

/// <summary>The options that <c>sim run</c> and <c>sim resume</c> share.</summary>
internal sealed class RunOptions
{
    private readonly Option<int?> workers = Options.Workers();
    private readonly Option<string?> table = Options.Text("--table", "ID", "Print this table at the end.");
    private readonly Option<string?> shard = Options.Text(
        "--shard",
        "I/N",
        "Do only the I-th of N equal shares of the work."
    );
    private readonly Option<string?> maxTime = Options.Text(
        "--max-time",
        "TIME",
        "Save and stop after this long, as in 90s, 30m, 12h or 1:30:00. A bare number is seconds."
    );

    private readonly Option<string[]> recompute = Options.Recompute();

    public System.CommandLine.Symbol[] Symbols => [workers, shard, maxTime, table, recompute];

    /// <summary>A search must see all of its rows, and prints no table of the study.</summary>
    public System.CommandLine.Symbol[] SymbolsOfSearch => [workers, maxTime, recompute];

    public TimeSpan TimeLimit(ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(maxTime) is not string text)
        {
            return Timeout.InfiniteTimeSpan;
        }
        TimeSpan limit = Durations.Parse(text, maxTime.Name);
        terminal.Note($"{maxTime.Name} {text} stops this process after {Durations.Show(limit)}.");
        return limit;
    }

    public Shard ShardOf(ParseResult parsed) => parsed.GetValue(shard) is string text ? Shard.Parse(text) : Shard.Whole;

    /// <summary>Refuses a table that the study lacks, before any work is done.</summary>
    public RunSettings Read(ParseResult parsed, Study study)
    {
        string? tableId = parsed.GetValue(table);
        if (tableId is not null)
        {
            StudyTables.IdsOf(study).Find(tableId, new Place(table.Name), "table");
        }
        return new RunSettings(
            parsed.GetValue(workers) ?? Environment.ProcessorCount,
            ShardOf(parsed),
            tableId,
            parsed.List(recompute) ?? []
        );
    }
}
