namespace Sim.Simulation.Files;

/// <summary>A lock held by the operating system, which frees it when the process dies. The file itself means nothing.</summary>
internal sealed class FileLock : IDisposable
{
    private readonly FileStream file;

    /// <summary>Waits for the lock, and calls <paramref name="onWait"/> once if it has to.</summary>
    public FileLock(string path, Action? onWait = null, CancellationToken cancellation = default)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        while (true)
        {
            try
            {
                file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
                return;
            }
            catch (IOException error) when (IsHeldByAnother(error))
            {
                onWait?.Invoke();
                onWait = null;
                cancellation.WaitHandle.WaitOne(20);
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    public void Dispose() => file.Dispose();

    /// <summary>EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.</summary>
    private static bool IsHeldByAnother(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
