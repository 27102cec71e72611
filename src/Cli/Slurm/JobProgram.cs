using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Store;

namespace Sim.Cli.Slurm;

/// <summary>
/// The copy of Sim that jobs run. The launcher of a checkout rebuilds its folder whenever a source file changes, so
/// jobs get a copy of that inside the run. An installed program is used where it is.
/// </summary>
internal sealed class JobProgram(string programFolder, string scriptFolder)
{
    /// <summary>The launcher leaves this file in its folder after each build.</summary>
    private const string LauncherStamp = "built";
    private const int DigestLength = 10;

    public string EntryPoint => Path.Combine(CopyFolder ?? programFolder, "sim.dll");

    public string[] Command
    {
        get
        {
            string process = Environment.ProcessPath!;
            bool isHosted = Path.GetFileNameWithoutExtension(process) == "dotnet";
            return isHosted ? [process, EntryPoint] : [process];
        }
    }

    /// <summary>Named after the build, so that a later submission never changes the files of a running job.</summary>
    private string? CopyFolder
    {
        get
        {
            var stamp = new FileInfo(Path.Combine(programFolder, LauncherStamp));
            if (!stamp.Exists)
            {
                return null;
            }
            string build = Digest.Of(
                [Manifest.ProgramVersion, Numbers.Whole(stamp.LastWriteTimeUtc.Ticks)],
                DigestLength
            );
            return Path.Combine(scriptFolder, $"program-{build}");
        }
    }

    public void CopyIfNeeded()
    {
        if (CopyFolder is not string target || Directory.Exists(target))
        {
            return;
        }
        string unfinished = $"{target}.{Guid.NewGuid():N}.tmp";
        foreach (string file in Directory.EnumerateFiles(programFolder, "*", SearchOption.AllDirectories))
        {
            string copy = Path.Combine(unfinished, Path.GetRelativePath(programFolder, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);

            // The launcher may hold a lock on an empty file.
            if (new FileInfo(file).Length > 0)
            {
                File.Copy(file, copy);
            }
        }
        Directory.Move(unfinished, target);
    }
}
