using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Sim.Models.Input;

namespace Sim.Estimators.External;

/// <summary>A program to start: its command, and the texts of the files whose paths follow it as arguments.</summary>
internal sealed record ChildProgram(IReadOnlyList<string> Command, IReadOnlyList<(string Name, string Text)> Files)
{
    public string Key { get; } = string.Join('\0', [.. Command, .. Files.Select(file => file.Text)]);
}

/// <summary>A user's method cannot be started. No data set is to blame, so this stops a run and is never stored as a failed fit.</summary>
internal sealed class MethodUnavailableException(string message) : Exception(message);

/// <summary>One running copy of a user's program, spoken to in the protocol of docs/own-methods.md.</summary>
internal sealed class ChildProcess : IDisposable
{
    /// <summary>Starts every line that is meant for Sim, so that the program may print whatever else it likes.</summary>
    private const string Prefix = "@sim\t";

    private static readonly TimeSpan StartLimit = TimeSpan.FromMinutes(2);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("sim-method-");
    private readonly Process process;
    private volatile string lastError = "";

    public ChildProcess(ChildProgram program)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        process = new Process
        {
            StartInfo = new ProcessStartInfo(
                program.Command[0],
                [.. program.Command.Skip(1), .. program.Files.Select(Write)]
            )
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardInputEncoding = utf8,
                StandardOutputEncoding = utf8,
            },
        };

        // Sim has a process for each core already.
        process.StartInfo.Environment.TryAdd("OPENBLAS_NUM_THREADS", "1");
        process.StartInfo.Environment.TryAdd("OMP_NUM_THREADS", "1");
        process.ErrorDataReceived += (_, line) =>
            lastError = string.IsNullOrWhiteSpace(line.Data) ? lastError : line.Data.Trim();
        try
        {
            process.Start();
        }
        catch (Win32Exception)
        {
            folder.Delete(recursive: true);
            throw new MethodUnavailableException(
                $"'{program.Command[0]}' cannot be started. Install it, or put it on the PATH."
            );
        }
        process.BeginErrorReadLine();
        if (Exchange("", StartLimit, out string trouble) is not [.., ["done", "ok", ..]] and var answer)
        {
            Dispose();
            throw new MethodUnavailableException(
                $"the method's script does not load: {answer?[^1].ElementAtOrDefault(2) ?? trouble}"
            );
        }
    }

    /// <summary>The fields of each line of the answer, up to <c>done</c>. Null, with the reason, if the program ended or ran out of time.</summary>
    public List<string[]>? Exchange(string request, TimeSpan limit, out string trouble)
    {
        Task<List<string[]>?> answer = Task.Run(() => ExchangeAsync(request));
        if (Task.WaitAny([answer], limit) < 0)
        {
            trouble = $"no answer within the time-out of {Numbers.Exact(limit.TotalSeconds)} s";
            return null;
        }
        if (answer.IsCompletedSuccessfully && answer.Result is List<string[]> lines)
        {
            trouble = "";
            return lines;
        }

        // Ctrl-C reaches the child too. The pause lets the run hear of it first, and the last words of the child arrive.
        Thread.Sleep(300);
        trouble =
            $"the process ended{(process.HasExited ? $" with status {process.ExitCode}" : "")}{(lastError.Length > 0 ? $": {lastError}" : "")}";
        return null;
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit(1000);
        process.Dispose();
        folder.Delete(recursive: true);
    }

    private string Write((string Name, string Text) file)
    {
        string path = Path.Combine(folder.FullName, file.Name);
        File.WriteAllText(path, file.Text);
        return path;
    }

    private async Task<List<string[]>?> ExchangeAsync(string request)
    {
        Task written = process.StandardInput.WriteAsync(request);
        List<string[]> lines = [];
        while (await process.StandardOutput.ReadLineAsync() is string line)
        {
            if (line.IndexOf(Prefix, StringComparison.Ordinal) is >= 0 and int start)
            {
                lines.Add(line[(start + Prefix.Length)..].Split('\t'));
                if (lines[^1][0] == "done")
                {
                    await written;
                    return lines;
                }
            }
        }
        return null;
    }
}
