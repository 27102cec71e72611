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
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand(
            "Monte Carlo studies of missing data in questionnaires and structural equation models.\nExample: sim list"
        )
        {
            ListCommand.Create(terminal),
            StudyCommands.New(terminal),
            StudyCommands.Check(terminal),
            StudyCommands.Schema(terminal),
            RunCommands.Run(terminal),
            RunCommands.Resume(terminal),
            SubmitCommand.Create(terminal),
            MergeCommand.Create(terminal),
            ResultCommands.Status(terminal),
            ResultCommands.Export(terminal),
            ResultCommands.Tables(terminal),
            ResultCommands.Compare(terminal),
            ReportCommand.Create(terminal),
            ReplayCommand.Create(terminal),
            FitCommand.Create(terminal),
            ImputeCommand.Create(terminal),
        };
        try
        {
            ParseResult parsed = root.Parse(
                args.Length == 0 ? ["--help"] : args,
                new ParserConfiguration { ResponseFileTokenReplacer = null }
            );
            int status =
                parsed.Action is ParseErrorAction
                    ? throw Usage(parsed)
                    : parsed.Invoke(
                        new InvocationConfiguration
                        {
                            Output = terminal.Output,
                            Error = terminal.Error,
                            EnableDefaultExceptionHandler = false,
                            ProcessTerminationTimeout = null,
                        }
                    );
            terminal.Output.Flush();
            return status;
        }
        catch (InputException error)
        {
            return Report(error.Faults, ExitStatus.BadInput, terminal);
        }
        catch (Exception error) when (error is MethodUnavailableException or OutOfMemoryException)
        {
            return Report(
                [
                    error is OutOfMemoryException
                        ? "the memory ran out. Use fewer workers, cases or variables."
                        : error.Message,
                ],
                ExitStatus.Failed,
                terminal
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Report(
                [$"a file could not be read or written. {error.Message} Check the free space and the permissions."],
                ExitStatus.Failed,
                terminal
            );
        }
        catch (Exception error)
        {
            string detail = Environment.GetEnvironmentVariable("SIM_DEBUG") is null
                ? $"{error.GetType().Name}: {error.Message}"
                : error.ToString();
            return Report(
                [$"this is a bug in Sim; please report it. Setting SIM_DEBUG=1 shows where it happened. {detail}"],
                ExitStatus.Failed,
                terminal
            );
        }
    }

    private static InputException Usage(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        string[] known =
        [
            .. command.Subcommands.Select(sub => sub.Name),
            .. command.Options.Select(option => option.Name),
        ];
        IEnumerable<string> faults =
            parsed.UnmatchedTokens is [string wrong, ..] && (wrong.StartsWith('-') || command is RootCommand)
                ? [$"'{wrong}' is not known here. {Spelling.Advice(wrong, known)}"]
                : parsed.Errors.Select(error => error.Message);
        return new InputException([
            .. faults.Select(fault =>
                $"{fault} See '{(command is RootCommand ? "sim" : $"sim {command.Name}")} --help'."
            ),
        ]);
    }

    private static int Report(IEnumerable<string> faults, int status, Terminal terminal)
    {
        foreach (string fault in faults)
        {
            terminal.Error.WriteLine($"error: {TableFormats.OneLine(fault)}");
        }
        return status;
    }
}
