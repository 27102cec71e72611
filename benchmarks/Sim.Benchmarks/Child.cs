using System.Diagnostics;
using Sim.Models.Input;

namespace Sim.Benchmarks;

/// <summary>Runs the programs that are measured, from the root of the checkout.</summary>
internal static class Child
{
    private const double KilobytesInMegabyte = 1024;

    /// <summary><c>sim run</c> into a folder that is then deleted, under GNU time.</summary>
    public static Cost SimRun(params string[] args) => SimRun([], args);

    /// <param name="settings">Environment variables, as NAME=VALUE.</param>
    /// <param name="args">What follows <c>sim run</c>.</param>
    public static Cost SimRun(string[] settings, string[] args)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sim-benchmark-");
        try
        {
            return Timed(["env", .. settings, "./sim", "run", .. args, "--out", folder.FullName]);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static Cost Sim(params string[] args) => Timed(["./sim", .. args]);

    public static Cost Timed(string[] command)
    {
        const string timed = "/usr/bin/time -f '%e %U %S %M' \"$@\" >/dev/null";
        (bool succeeded, _, string error) = Run("bash", ["-c", timed, "bash", .. command]);
        if (!succeeded)
        {
            throw new InvalidOperationException(error);
        }
        string[] figures = error.TrimEnd().Split('\n')[^1].Split(' ');
        double wallSeconds = Number(figures[0]);
        double userSeconds = Number(figures[1]);
        double systemSeconds = Number(figures[2]);
        double peakKilobytes = Number(figures[3]);
        return new Cost(wallSeconds, userSeconds + systemSeconds, peakKilobytes / KilobytesInMegabyte);
    }

    /// <summary>
    /// The CPU seconds that an R script prints, by method. Empty, with a note, where R or a package is missing.
    /// </summary>
    public static Dictionary<string, double> CpuSeconds(string script, params string[] args)
    {
        string[] oneThread = ["OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1"];
        string path = Path.Combine("benchmarks", "peers", script);
        (bool succeeded, string output, string error) = Run("env", [.. oneThread, "Rscript", path, .. args]);
        if (!succeeded)
        {
            Console.Error.Write($"{script} did not run, so R's figures are left out: {error}");
            return [];
        }
        Console.Error.Write(error);
        return SecondsByMethod(output);
    }

    private static Dictionary<string, double> SecondsByMethod(string csv)
    {
        string[][] rows = [.. csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];
        string Value(string[] row, string column) => row[rows[0].IndexOf(column)];
        return rows.Skip(1).ToDictionary(row => Value(row, "method"), row => Number(Value(row, "cpu_seconds")));
    }

    private static double Number(string text) => Numbers.TryParse(text, out double value) ? value : double.NaN;

    private static (bool Succeeded, string Output, string Error) Run(string program, string[] args)
    {
        var start = new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true };
        using Process process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode == 0, output, error.Result);
    }
}
