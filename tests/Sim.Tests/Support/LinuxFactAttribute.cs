namespace Sim.Tests.Support;

/// <summary>A test that needs bash, signals or GNU tools.</summary>
internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs Linux.";
}
