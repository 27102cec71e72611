using System.Diagnostics;
using Sim.Models.Input;

namespace Sim.Benchmarks;

/// <summary>What a whole process cost, start-up included.</summary>
internal sealed record Cost(double WallSeconds, double CpuSeconds, double PeakMegabytes);

/// <summary>Runs the programs that are measured, from the root of the checkout.</summary>
internal static class Child
{
    /// <summary><c>sim run</c> into a folder that is then deleted, under GNU time.</summary>
    public static Cost SimRun(params string[] args)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sim-benchmark-");
        try
        {
            return Sim(["run", .. args, "--out", folder.FullName]);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static Cost Sim(params string[] args)
    {
        (bool succeeded, _, string error) = Run(
            "bash",
            ["-c", "/usr/bin/time -f '%e %U %S %M' ./sim \"$@\" >/dev/null", "bash", .. args]
        );
        double[] figures = succeeded
            ? [.. error.TrimEnd().Split('\n')[^1].Split(' ').Select(Number)]
            : throw new InvalidOperationException(error);
        return new Cost(figures[0], figures[1] + figures[2], figures[3] / 1024);
    }

    /// <summary>The CPU seconds that an R script prints, by method. Empty, with a note, where R or a package is missing.</summary>
    public static Dictionary<string, double> CpuSeconds(string script, params string[] args)
    {
        (bool succeeded, string output, string error) = Run(
            "env",
            [
                "OPENBLAS_NUM_THREADS=1",
                "OMP_NUM_THREADS=1",
                "Rscript",
                Path.Combine("benchmarks", "peers", script),
                .. args,
            ]
        );
        Console.Error.Write(succeeded ? error : $"{script} did not run, so R's figures are left out: {error}");
        string[][] lines =
        [
            .. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')),
        ];
        return succeeded
            ? lines
                .Skip(1)
                .ToDictionary(
                    line => line[lines[0].IndexOf("method")],
                    line => Number(line[lines[0].IndexOf("cpu_seconds")])
                )
            : [];
    }

    private static double Number(string text) => Numbers.TryParse(text, out double value) ? value : double.NaN;

    private static (bool Succeeded, string Output, string Error) Run(string program, string[] args)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode == 0, output, error.Result);
    }
}
