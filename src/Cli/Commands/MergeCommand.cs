using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models;
using Sim.Simulation.Running;
using Sim.Simulation.Store;

namespace Sim.Cli.Commands;

/// <summary><c>sim merge</c>.</summary>
internal static class MergeCommand
{
    public static Command Create(Terminal terminal)
    {
        var folders = new Argument<string[]>("RUN")
        {
            Description = "Run folders of one study.",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<string?> into = Options.Text(
            "--out",
            "RUN",
            "The folder to join them in, new or not. Default: the first one."
        );
        return Options.Command(
            "merge",
            "Joins runs that were made on machines without a shared folder.",
            "from-a from-b --out runs/joined",
            parsed =>
            {
                string[] given = parsed.GetRequiredValue(folders);
                string target = parsed.GetValue(into) ?? given[0];
                List<RunFolder> sources = [];
                try
                {
                    sources.AddRange(
                        given
                            .Skip(parsed.GetValue(into) is null ? 1 : 0)
                            .Select(folder => ResultCommands.Open(folder, terminal))
                    );
                    Merger
                        .Merge(
                            sources.Count > 0
                                ? sources
                                : throw new InputException("name at least two runs, or one and --out."),
                            target
                        )
                        .Dispose();
                }
                finally
                {
                    sources.ForEach(source => source.Dispose());
                }
                return ResultCommands.PrintStatus(target, mustBeComplete: false, terminal);
            },
            folders,
            into
        );
    }
}
