using Sim.Models.Input;
using Sim.Simulation.Files;

namespace Sim.Cli.Shell;

internal static class OutputFile
{
    /// <summary>
    /// Writes to standard output if there is no path. A failure midway leaves an older file of that name as it was.
    /// </summary>
    public static void Write(string? path, IEnumerable<string> inputs, Action<TextWriter> write, Terminal terminal)
    {
        if (path is null or "-" or "/dev/stdout")
        {
            write(terminal.Output);
            return;
        }
        Check(path, inputs);

        // Renaming over a device or a pipe would replace it.
        string fullPath = Path.GetFullPath(path);
        if (fullPath.StartsWith("/dev/", StringComparison.Ordinal))
        {
            using var device = new StreamWriter(path) { NewLine = "\n" };
            write(device);
            return;
        }
        DurableFile.Write(fullPath, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });
    }

    public static void Check(string path, IEnumerable<string> inputs)
    {
        if (!CanBeFile(path))
        {
            throw new Place(path).Fault("a file cannot be written here. Name a file in a folder that exists.");
        }
        RefuseInputs(path, inputs);
    }

    public static void RefuseInputs(string path, IEnumerable<string> inputs)
    {
        if (inputs.FirstOrDefault(input => FileIdentity.AreSame(input, path)) is string same)
        {
            throw new Place(path).Fault($"writing here would overwrite the input {same}. Name another file.");
        }
    }

    private static bool CanBeFile(string path) =>
        path.Length > 0 && !Directory.Exists(path) && Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)));
}
