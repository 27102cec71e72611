using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Sim.Models.Files;
using Sim.Models.Input;

namespace Sim.Estimators.External;

/// <summary>One running copy of a user's program, spoken to in the protocol of docs/own-methods.md.</summary>
internal sealed class ChildProcess : IDisposable
{
    /// <summary>
    /// Starts every line that is meant for Sim, so that the program may print whatever else it likes.
    /// </summary>
    private const string Prefix = "@sim\t";

    private static readonly TimeSpan StartLimit = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan PauseAfterEnd = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan ExitLimit = TimeSpan.FromSeconds(1);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("sim-method-");
    private readonly Process process;
    private volatile string lastError = "";

    public ChildProcess(ChildProgram program)
    {
        process = new Process { StartInfo = StartInfoOf(program) };
        process.ErrorDataReceived += (_, line) => NoteError(line.Data);
        try
        {
            process.Start();
        }
        catch (Win32Exception)
        {
            DeleteFolder();
            throw new MethodUnavailableException(
                $"'{program.Command[0]}' cannot be started. Install it, or put it on the PATH."
            );
        }
        process.BeginErrorReadLine();
        List<string[]>? answer = Exchange("", StartLimit, out string trouble);
        if (answer is not [.., ["done", "ok", ..]])
        {
            Dispose();
            string reason = answer?[^1].ElementAtOrDefault(2) ?? trouble;
            throw new MethodUnavailableException($"the method's script does not load: {reason}");
        }
    }

    /// <summary>
    /// The fields of each line of the answer, up to <c>done</c>. Null, with the reason, if the program ended or ran out
    /// of time.
    /// </summary>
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

        // Ctrl-C reaches the child too. The pause lets the run hear of it first, and the last words of the child
        // arrive.
        Thread.Sleep(PauseAfterEnd);
        string status = process.HasExited ? $" with status {process.ExitCode}" : "";
        string lastWords = lastError.Length > 0 ? $": {lastError}" : "";
        trouble = $"the process ended{status}{lastWords}";
        return null;
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit(ExitLimit);
        process.Dispose();
        DeleteFolder();
    }

    private void DeleteFolder()
    {
        try
        {
            BusyFile.DeleteFolder(folder.FullName);
        }
        catch (IOException)
        {
            // A copy of the script among the temporary files is no reason to stop a run.
        }
    }

    private ProcessStartInfo StartInfoOf(ChildProgram program)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        string[] arguments = [.. program.Command.Skip(1), .. program.Files.Select(Write)];
        string file = program.Command[0] == Rscript.Name ? Rscript.Find() : program.Command[0];
        var start = new ProcessStartInfo(file, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = utf8,
            StandardOutputEncoding = utf8,
        };

        // Sim has a process for each core already.
        start.Environment.TryAdd("OPENBLAS_NUM_THREADS", "1");
        start.Environment.TryAdd("OMP_NUM_THREADS", "1");
        return start;
    }

    private void NoteError(string? line)
    {
        if (!string.IsNullOrWhiteSpace(line))
        {
            lastError = line.Trim();
        }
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
            int start = line.IndexOf(Prefix, StringComparison.Ordinal);
            if (start < 0)
            {
                continue;
            }
            string[] fields = line[(start + Prefix.Length)..].Split('\t');
            lines.Add(fields);
            if (fields[0] == "done")
            {
                await written;
                return lines;
            }
        }
        return null;
    }
}
