using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Sim.Models;

namespace Sim.Cli.Slurm;

/// <summary>Calls sbatch and squeue. Their arguments never pass through a shell.</summary>
internal static class SlurmClient
{
    /// <summary>Returns the job's id. With --wait among the arguments, sbatch also fails if the job does; that is not an error here.</summary>
    public static string Submit(IEnumerable<string> arguments)
    {
        (_, string output, string error) = Call("sbatch", ["--parsable", .. arguments]);

        // On a federation it prints id;cluster.
        return
            output.Split('\n', StringSplitOptions.RemoveEmptyEntries).LastOrDefault()?.Split(';')[0].Trim()
                is { Length: > 0 } id
            && id.All(char.IsAsciiDigit)
            ? id
            : throw new InputException(
                $"sbatch refused the job: {error.Trim()} Check --partition, --time, --mem, --account and --tasks."
            );
    }

    /// <summary>The array tasks of a name that are waiting or running.</summary>
    public static List<(string Job, int Task)> Active(string name)
    {
        (int status, string output, string error) = Call(
            "squeue",
            [
                "--noheader",
                "--array",
                $"--name={name}",
                "--states=PENDING,CONFIGURING,RUNNING,SUSPENDED",
                "--format=%F %K",
            ]
        );
        return status != 0
            ? throw new InputException($"squeue failed: {error.Trim()} Check that Slurm is running.")
            :
            [
                .. output
                    .Split('\n')
                    .Select(line => line.Trim().Split(' '))
                    .Where(words => words is [_, { Length: > 0 } task] && task.All(char.IsAsciiDigit))
                    .Select(words => (words[0], int.Parse(words[1], CultureInfo.InvariantCulture))),
            ];
    }

    private static (int Status, string Output, string Error) Call(string program, IEnumerable<string> arguments)
    {
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, output, error.Result);
        }
        catch (Win32Exception)
        {
            throw new InputException(
                $"'{program}' is not on the PATH. Submit from a login node of the cluster, or look at the jobs with --dry-run."
            );
        }
    }
}
