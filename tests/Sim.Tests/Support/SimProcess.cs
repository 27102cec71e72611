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
        // The prefix can set limits or variables. A background shell ignores SIGINT, so env puts back the default.
        string script = $"{shellPrefix}\nexec env --default-signal=INT \"$@\"";
        string program = Path.Combine(AppContext.BaseDirectory, "sim.dll");
        var start = new ProcessStartInfo("bash", ["-c", script, "bash", "dotnet", program, .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        process = Process.Start(start);
        output = process.StandardOutput.ReadToEndAsync();
        error = process.StandardError.ReadToEndAsync();
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("bash", ["-c", $"kill -{name} {process.Id} 2>/dev/null"]);
        kill.WaitForExit();
    }

    /// <summary>Returns once the predicate holds or the process has ended.</summary>
    public void WaitUntil(Func<bool> predicate)
    {
        while (!process.HasExited && !predicate())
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
