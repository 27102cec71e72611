using System.Runtime.InteropServices;
using System.Text;

namespace Sim.Simulation.Files;

/// <summary>Writes a file so that a crash or a power cut leaves either all of it or none: write, flush to disk, rename.</summary>
internal static class DurableFile
{
    public static void WriteText(string path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static void Write(string path, Action<Stream> write) =>
        Write(Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetFileName(path)}.{Guid.NewGuid():N}.tmp"), stream =>
        {
            write(stream);
            return path;
        });

    /// <param name="temporary">Where to write first.</param>
    /// <param name="write">Writes the contents and returns the final path.</param>
    public static void Write(string temporary, Func<Stream, string> write)
    {
        try
        {
            string path;
            using (
                var stream = new FileStream(temporary, FileMode.Create, FileAccess.ReadWrite, FileShare.Read, 1 << 16)
            )
            {
                path = write(stream);
                stream.Flush(flushToDisk: true);
            }
            File.Move(temporary, path, overwrite: true);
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
                File.Delete(temporary);
            }
        }
    }

    /// <summary>A rename is durable only once its folder is flushed, and .NET cannot open a folder.</summary>
    private static void FlushFolder(string folder)
    {
        if (!OperatingSystem.IsWindows() && Open(Encoding.UTF8.GetBytes(folder + '\0'), 0) is >= 0 and int descriptor)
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
