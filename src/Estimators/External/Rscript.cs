namespace Sim.Estimators.External;

/// <summary>Finds R where its installers put it, since on Windows they leave it off the PATH.</summary>
internal static class Rscript
{
    public const string Name = "Rscript";

    private const string HomeOnMac = "/Library/Frameworks/R.framework/Resources";

    private static string FileName => OperatingSystem.IsWindows() ? $"{Name}.exe" : Name;

    /// <summary>The bare name if there is no such file.</summary>
    public static string Find() => Find(Environment.GetEnvironmentVariable);

    public static string Find(Func<string, string?> variable)
    {
        string[] onPath = variable("PATH")?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (onPath.Any(folder => File.Exists(Path.Combine(folder, FileName))))
        {
            return Name;
        }
        string?[] homes =
        [
            variable("R_HOME"),
            .. NewestFirst(variable("ProgramFiles"), "R"),
            .. NewestFirst(variable("LOCALAPPDATA"), Path.Combine("Programs", "R")),
            HomeOnMac,
        ];
        IEnumerable<string> files = homes.OfType<string>().Select(home => Path.Combine(home, "bin", FileName));
        return files.FirstOrDefault(File.Exists) ?? Name;
    }

    private static IEnumerable<string> NewestFirst(string? root, string folder)
    {
        if (root is null || !Directory.Exists(Path.Combine(root, folder)))
        {
            return [];
        }
        return Directory.GetDirectories(Path.Combine(root, folder), "R-*").OrderByDescending(VersionOf);
    }

    private static Version VersionOf(string home) =>
        Version.TryParse(Path.GetFileName(home)["R-".Length..], out Version? version) ? version : new Version();
}
