using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Sim.Models;

namespace Sim.Cli.Slurm;

/// <summary>Calls sbatch and squeue. Their arguments never pass through a shell.</summary>
internal static class SlurmClient
{
    /// <summary>
    /// Returns the job's id. With --wait among the arguments, sbatch also fails if the job does; that is not an error
    /// here.
    /// </summary>
    public static string Submit(IEnumerable<string> arguments)
    {
        (_, string output, string error) = Call("sbatch", ["--parsable", .. arguments]);
        string lastLine = output.Split('\n', StringSplitOptions.RemoveEmptyEntries).LastOrDefault("");

        // On a federation it prints id;cluster.
        string id = lastLine.Split(';')[0].Trim();
        if (!IsNumber(id))
        {
            throw new InputException(
                $"sbatch refused the job: {error.Trim()} Check --tasks and the options that go to sbatch."
            );
        }
        return id;
    }

    /// <summary>The array tasks of a name that have not ended, in hidden partitions too.</summary>
    public static List<QueuedTask> Queued(string name)
    {
        string[] arguments =
        [
            "--noheader",
            "--all",
            "--array",
            $"--name={name}",
            "--states=PENDING,CONFIGURING,RUNNING,SUSPENDED,COMPLETING",
            "--format=%F %K %T",
        ];
        (int status, string output, string error) = Call("squeue", arguments);
        if (status != 0)
        {
            throw new InputException($"squeue failed: {error.Trim()} Check that Slurm is running.");
        }
        List<QueuedTask> queued = [];
        foreach (string line in output.Split('\n'))
        {
            if (line.Trim().Split(' ') is [string job, string task, .. string[] state] && IsNumber(task))
            {
                queued.Add(new QueuedTask(job, int.Parse(task, CultureInfo.InvariantCulture), string.Concat(state)));
            }
        }
        return queued;
    }

    private static bool IsNumber(string word) => word.Length > 0 && word.All(char.IsAsciiDigit);

    private static (int Status, string Output, string Error) Call(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, output, error.Result);
        }
        catch (Win32Exception)
        {
            throw new InputException(
                $"'{program}' is not on the PATH. Submit from a login node of the cluster, "
                    + "or look at the jobs with --dry-run."
            );
        }
    }
}
