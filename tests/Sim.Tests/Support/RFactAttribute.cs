using System.Diagnostics;

namespace Sim.Tests.Support;

/// <summary>A test that needs R with lavaan. Under CI, which installs them, it is never skipped.</summary>
internal sealed class RFactAttribute : FactAttribute
{
    private static readonly Lazy<bool> HasLavaan = new(FindLavaan);

    /// <param name="drawsModels">Such a test is slow, and runs only where SIM_TEST_MODELS says how many.</param>
    public RFactAttribute(bool drawsModels = false)
    {
        bool isRequired = Environment.GetEnvironmentVariable("SIM_TEST_R") is not null;
        bool runs = isRequired || (OperatingSystem.IsLinux() && HasLavaan.Value);
        Skip = runs ? null : "Needs R with lavaan.";
        DrawsModels = drawsModels;
        if (drawsModels && Environment.GetEnvironmentVariable("SIM_TEST_MODELS") is null)
        {
            Skip = "Runs where SIM_TEST_MODELS is set, as in .ci/run.";
        }
    }

    public bool DrawsModels { get; }

    private static bool FindLavaan()
    {
        const string probe = "Rscript -e 'stopifnot(nzchar(system.file(package = \"lavaan\")))' >/dev/null 2>&1";
        using var r = Process.Start("bash", ["-c", probe]);
        r.WaitForExit();
        return r.ExitCode == 0;
    }
}
