namespace Sim.Models.Files;

/// <summary>
/// Windows refuses to replace or delete a file that another program has open. A virus scanner, a sync client or a
/// process that was just killed soon lets go, so the change is tried again.
/// </summary>
internal static class BusyFile
{
    private const int SharingViolation = unchecked((int)0x80070020);
    private const int LockViolation = unchecked((int)0x80070021);
    private const int FolderNotEmpty = unchecked((int)0x80070091);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    private static TimeSpan UsualPatience => OperatingSystem.IsWindows() ? TimeSpan.FromSeconds(10) : TimeSpan.Zero;

    public static void Move(string from, string to) =>
        Retry(to, () => File.Move(from, to, overwrite: true), UsualPatience);

    public static void Delete(string path) => Retry(path, () => File.Delete(path), UsualPatience);

    public static void DeleteFolder(string path) =>
        Retry(path, () => Directory.Delete(path, recursive: true), UsualPatience);

    public static void Retry(string path, Action change, TimeSpan patience)
    {
        for (TimeSpan waited = TimeSpan.Zero; ; waited += Pause)
        {
            try
            {
                change();
                return;
            }
            catch (Exception error) when (patience > TimeSpan.Zero && MayPass(error))
            {
                if (waited >= patience)
                {
                    throw new IOException(
                        $"{path} is read-only, or open in another program. If so, close it there.",
                        error
                    );
                }
                Thread.Sleep(Pause);
            }
        }
    }

    /// <summary>Renaming over an open file is reported as a lack of access.</summary>
    private static bool MayPass(Exception error) =>
        error
            is UnauthorizedAccessException
                or IOException { HResult: SharingViolation or LockViolation or FolderNotEmpty };
}
