using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models;
using Sim.Simulation.Running;
using Sim.Simulation.Store;

namespace Sim.Cli.Commands;

/// <summary><c>sim merge</c>.</summary>
internal sealed class MergeCommand(Terminal terminal)
{
    private readonly Argument<string[]> folders = new("RUN")
    {
        Description = "Run folders of one study.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string?> into = Options.Text(
        "--out",
        "RUN",
        "The folder to join them in, new or not. Default: the first one."
    );

    public Command Create() =>
        Options.Command(
            "merge",
            "Joins runs that were made on machines without a shared folder.",
            "from-a from-b --out runs/joined",
            Execute,
            [folders, into]
        );

    private int Execute(ParseResult parsed)
    {
        string[] given = parsed.GetRequiredValue(folders);
        string? named = parsed.GetValue(into);
        string target = named ?? given[0];
        string[] sources = named is null ? given[1..] : given;
        if (sources.Length == 0)
        {
            throw new InputException("name at least two runs, or one and --out.");
        }
        Merge(sources, target);
        return StatusCommand.Print(target, mustBeComplete: false, terminal);
    }

    private void Merge(string[] sources, string target)
    {
        List<RunFolder> opened = [];
        try
        {
            foreach (string source in sources)
            {
                opened.Add(StoredRuns.Open(source, terminal));
            }
            Merger.Merge(opened, target, terminal.Warn).Dispose();
        }
        finally
        {
            opened.ForEach(run => run.Dispose());
        }
    }
}
