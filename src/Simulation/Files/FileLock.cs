namespace Sim.Simulation.Files;

/// <summary>
/// A lock held by the operating system, which frees it when the process dies. The file itself means nothing.
/// </summary>
internal sealed class FileLock : IDisposable
{
    private const int RetryMilliseconds = 20;

    // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.
    private const int LinuxWouldBlock = 11;
    private const int MacWouldBlock = 35;
    private const int WindowsSharingViolation = unchecked((int)0x80070020);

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
                cancellation.WaitHandle.WaitOne(RetryMilliseconds);
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    public void Dispose() => file.Dispose();

    private static bool IsHeldByAnother(IOException error) =>
        error.HResult is LinuxWouldBlock or MacWouldBlock or WindowsSharingViolation;
}
