using System.CommandLine;
using System.CommandLine.Invocation;
using Sim.Cli.Commands;
using Sim.Cli.Shell;
using Sim.Estimators.External;
using Sim.Models;
using Sim.Models.Input;
using Sim.Reports.Formats;

namespace Sim.Cli;

/// <summary>The commands, and the one place where exceptions become messages and exit statuses.</summary>
internal static class App
{
    private const string Description =
        "Monte Carlo studies of missing data in questionnaires and structural equation models.\nExample: sim list";

    public static int Run(string[] args, Terminal terminal)
    {
        RootCommand root = Root(terminal);
        try
        {
            return Invoke(root, args.Length == 0 ? ["--help"] : args, terminal);
        }
        catch (InputException error)
        {
            Report(error.Faults, terminal);
            return ExitStatus.BadInput;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("Stopped before any work was done.");
            return ExitStatus.Interrupted;
        }
        catch (Exception error)
        {
            Report([Explain(error)], terminal);
            return ExitStatus.Failed;
        }
    }

    private static RootCommand Root(Terminal terminal) =>
        new(Description)
        {
            new ListCommand(terminal).Create(),
            new NewCommand(terminal).Create(),
            new CheckCommand(terminal).Create(),
            new SchemaCommand(terminal).Create(),
            new RunCommand(terminal).Create(),
            new PlanCommand(terminal).Create(),
            new ResumeCommand(terminal).Create(),
            new SubmitCommand(terminal).Create(),
            new MergeCommand(terminal).Create(),
            new StatusCommand(terminal).Create(),
            new ExportCommand(terminal).Create(),
            new TablesCommand(terminal).Create(),
            new CompareCommand(terminal).Create(),
            new ReportCommand(terminal).Create(),
            new ReplayCommand(terminal).Create(),
            new FitCommand(terminal).Create(),
            new ImputeCommand(terminal).Create(),
        };

    private static int Invoke(RootCommand root, string[] args, Terminal terminal)
    {
        ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            throw Usage(parsed);
        }
        var configuration = new InvocationConfiguration
        {
            Output = terminal.Output,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        int status = parsed.Invoke(configuration);
        terminal.Output.Flush();
        return status;
    }

    private static InputException Usage(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string words = command is RootCommand ? "sim" : $"sim {command.Name}";
        return new InputException([.. UsageFaults(parsed, command).Select(fault => $"{fault} See '{words} --help'.")]);
    }

    private static IEnumerable<string> UsageFaults(ParseResult parsed, Command command)
    {
        if (parsed.UnmatchedTokens is [string wrong, ..] && (wrong.StartsWith('-') || command is RootCommand))
        {
            string[] known =
            [
                .. command.Subcommands.Select(sub => sub.Name),
                .. command.Options.Select(option => option.Name),
            ];
            return [$"'{wrong}' is not known here. {Spelling.Advice(wrong, known)}"];
        }
        return parsed.Errors.Select(error => error.Message);
    }

    private static string Explain(Exception error) =>
        error switch
        {
            MethodUnavailableException => error.Message,
            OutOfMemoryException => "the memory ran out. Use fewer workers, cases or variables.",
            IOException or UnauthorizedAccessException =>
                $"a file could not be read or written. {error.Message} Check the free space and the permissions.",
            _ => ExplainBug(error),
        };

    private static string ExplainBug(Exception error)
    {
        bool showsTrace = Environment.GetEnvironmentVariable("SIM_DEBUG") is not null;
        string detail = showsTrace ? error.ToString() : $"{error.GetType().Name}: {error.Message}";
        return $"this is a bug in Sim; please report it. Setting SIM_DEBUG=1 shows where it happened. {detail}";
    }

    private static void Report(IEnumerable<string> faults, Terminal terminal)
    {
        foreach (string fault in faults)
        {
            terminal.Error.WriteLine($"error: {UserText.OneLine(fault)}");
        }
    }
}
