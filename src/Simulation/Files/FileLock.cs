namespace Sim.Simulation.Files;

/// <summary>
/// A lock held by the operating system, which frees it when the process dies. The file itself means nothing.
/// </summary>
internal sealed class FileLock : IDisposable
{
    private const int RetryMilliseconds = 20;
    private const int RetriesBeforeNotice = 25;

    // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.
    private const int LinuxWouldBlock = 11;
    private const int MacWouldBlock = 35;
    private const int WindowsSharingViolation = unchecked((int)0x80070020);

    private readonly FileStream file;

    /// <param name="path">The lock's file.</param>
    /// <param name="waiting">What to do while another holds it.</param>
    /// <param name="isShared">Any number can share a lock, but not with one who wants it alone.</param>
    public FileLock(string path, Waiting waiting, bool isShared = false)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        FileStream? opened = TryOpen(path, isShared);
        for (int retries = 1; opened is null; retries++)
        {
            if (retries == RetriesBeforeNotice)
            {
                waiting.Notify?.Invoke();
            }
            waiting.Cancellation.WaitHandle.WaitOne(RetryMilliseconds);
            waiting.Cancellation.ThrowIfCancellationRequested();
            opened = TryOpen(path, isShared);
        }
        file = opened;
    }

    public static bool IsHeld(string path)
    {
        using FileStream? opened = TryOpen(path, isShared: false);
        return opened is null;
    }

    public void Dispose() => file.Dispose();

    private static FileStream? TryOpen(string path, bool isShared)
    {
        try
        {
            return isShared
                ? new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.Read)
                : new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (error.HResult is LinuxWouldBlock or MacWouldBlock or WindowsSharingViolation)
        {
            return null;
        }
    }
}
