using System.Runtime.InteropServices;
using System.Text;

namespace Sim.Cli.Shell;

/// <summary>Tells whether two paths lead to one file, through symbolic and hard links.</summary>
internal static class FileIdentity
{
    // The constants and offsets are those of statx(2), whose layout is the same on every processor.
    private const int CurrentFolder = -100;
    private const uint TypeAndInode = 0x101;
    private const int StatusBytes = 256;
    private const int ModeOffset = 28;
    private const int InodeOffset = 32;
    private const int DeviceOffset = 136;
    private const int TypeMask = 0xF000;
    private const int RegularFile = 0x8000;

    public static bool AreSame(string first, string second)
    {
        if (OperatingSystem.IsLinux() && InodeOf(first) is { } inode)
        {
            return inode == InodeOf(second);
        }
        StringComparer names = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        return names.Equals(Resolved(first), Resolved(second));
    }

    /// <summary>Null unless the path leads to a regular file.</summary>
    private static (long Device, long Inode)? InodeOf(string path)
    {
        var status = new byte[StatusBytes];
        byte[] name = Encoding.UTF8.GetBytes(Path.GetFullPath(path) + '\0');
        bool isFound = Statx(CurrentFolder, name, 0, TypeAndInode, status) == 0;
        if (!isFound || (BitConverter.ToUInt16(status, ModeOffset) & TypeMask) != RegularFile)
        {
            return null;
        }
        return (BitConverter.ToInt64(status, DeviceOffset), BitConverter.ToInt64(status, InodeOffset));
    }

    /// <summary>The full path, with each symbolic link in it followed.</summary>
    private static string Resolved(string path)
    {
        string full = Path.GetFullPath(path);
        if (Path.GetDirectoryName(full) is not string folder)
        {
            return full;
        }
        var file = new FileInfo(Path.Combine(Resolved(folder), Path.GetFileName(full)));
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, uint mask, [Out] byte[] status);
}
