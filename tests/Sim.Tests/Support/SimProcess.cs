using System.Diagnostics;

namespace Sim.Tests.Support;

/// <summary>The real program in a process of its own, for signals, kills and locales.</summary>
internal sealed class SimProcess : IDisposable
{
    private readonly Process process;
    private readonly Task<string> output;
    private readonly Task<string> error;

    public SimProcess(string[] args, string shellPrefix = "")
    {
        // The prefix can set limits or variables; env puts back the default for SIGINT, which a background shell ignores.
        var start = new ProcessStartInfo(
            "bash",
            [
                "-c",
                $"{shellPrefix}\nexec env --default-signal=INT \"$@\"",
                "bash",
                "dotnet",
                Path.Combine(AppContext.BaseDirectory, "sim.dll"),
                .. args,
            ]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        process = Process.Start(start);
        (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("bash", ["-c", $"kill -{name} {process.Id} 2>/dev/null"]);
        kill.WaitForExit();
    }

    /// <summary>Returns once the condition holds or the process has ended.</summary>
    public void WaitUntil(Func<bool> condition)
    {
        while (!process.HasExited && !condition())
        {
            Thread.Sleep(5);
        }
    }

    public Outputs Finish()
    {
        Assert.True(process.WaitForExit(TimeSpan.FromMinutes(5)), "sim hangs");
        return new Outputs(process.ExitCode, output.Result, error.Result);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }
}

/// <summary>A test that needs bash, signals or GNU tools.</summary>
internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs Linux.";
}

/// <summary>A test that needs R with lavaan. Under CI, which installs them, it is never skipped.</summary>
internal sealed class RFactAttribute : FactAttribute
{
    private static readonly Lazy<bool> HasLavaan = new(() =>
    {
        using var r = Process.Start(
            "bash",
            ["-c", "Rscript -e 'stopifnot(nzchar(system.file(package = \"lavaan\")))' >/dev/null 2>&1"]
        );
        r.WaitForExit();
        return r.ExitCode == 0;
    });

    public RFactAttribute() =>
        Skip =
            Environment.GetEnvironmentVariable("SIM_TEST_R") is not null
            || (OperatingSystem.IsLinux() && HasLavaan.Value)
                ? null
                : "Needs R with lavaan.";
}
