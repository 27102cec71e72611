using System.Runtime.InteropServices;
using System.Text;
using Sim.Models.Files;

namespace Sim.Simulation.Files;

/// <summary>
/// Writes a file so that a crash or a power cut leaves either all of it or none: write, flush to disk, rename.
/// </summary>
internal static class DurableFile
{
    private const int BufferBytes = 1 << 16;

    /// <summary>O_RDONLY.</summary>
    private const int ReadOnly = 0;

    public static bool Holds(string path, string text) => File.Exists(path) && File.ReadAllText(path) == text;

    public static void WriteText(string path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static void Write(string path, Action<Stream> write)
    {
        string hiddenName = $".{Path.GetFileName(path)}.{Guid.NewGuid():N}.tmp";
        string temporary = Path.Combine(Path.GetDirectoryName(path)!, hiddenName);
        Write(temporary, stream =>
        {
            write(stream);
            return path;
        });
    }

    /// <param name="temporary">Where to write first.</param>
    /// <param name="write">Writes the contents and returns the final path.</param>
    public static void Write(string temporary, Func<Stream, string> write)
    {
        try
        {
            string path = WriteAndFlush(temporary, write);
            BusyFile.Move(temporary, path);
            FlushFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        }
        catch (ArgumentOutOfRangeException error) when (error.ParamName == "value")
        {
            // This is how .NET reports EFBIG, a limit on the size of files.
            throw new IOException("The file is larger than the system allows.", error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                BusyFile.Delete(temporary);
            }
        }
    }

    private static string WriteAndFlush(string temporary, Func<Stream, string> write)
    {
        using var stream = new FileStream(
            temporary,
            FileMode.Create,
            FileAccess.ReadWrite,
            FileShare.Read,
            BufferBytes
        );
        string path = write(stream);
        stream.Flush(flushToDisk: true);
        return path;
    }

    /// <summary>A rename is durable only once its folder is flushed, and .NET cannot open a folder.</summary>
    private static void FlushFolder(string folder)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }
        int descriptor = Open(Encoding.UTF8.GetBytes(folder + '\0'), ReadOnly);
        if (descriptor >= 0)
        {
            _ = Fsync(descriptor);
            _ = Close(descriptor);
        }
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fsync")]
    private static extern int Fsync(int descriptor);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);
}
