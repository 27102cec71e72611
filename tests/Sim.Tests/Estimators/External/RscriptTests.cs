using Sim.Estimators.External;

namespace Sim.Tests.Estimators.External;

public class RscriptTests
{
    [Fact]
    public void ThePathComesFirstThenTheNewestInstallation()
    {
        using var scratch = new Scratch();
        string Install(string version)
        {
            string bin = Directory.CreateDirectory(Path.Combine(scratch.Folder, "R", version, "bin")).FullName;
            return scratch.Write(Path.Combine(bin, OperatingSystem.IsWindows() ? "Rscript.exe" : "Rscript"), "");
        }
        string older = Install("R-4.9.1");
        string newer = Install("R-4.10.0");
        Dictionary<string, string> variables = new() { ["ProgramFiles"] = scratch.Folder };

        Assert.Equal(newer, Rscript.Find(variables.GetValueOrDefault));
        variables["PATH"] = Path.GetDirectoryName(older);
        Assert.Equal("Rscript", Rscript.Find(variables.GetValueOrDefault));
    }
}
