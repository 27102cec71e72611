using Sim.Simulation.Grids;

namespace Sim.Simulation.Store;

/// <summary>
/// Brings a manifest up to the current format. It happens in memory, and is saved with the next change.
/// </summary>
internal static class Migration
{
    /// <summary>
    /// In format 1 a request could only add, every method had its first revision and defaults, and parts had no
    /// origins. The parts stay as they are.
    /// </summary>
    /// <param name="manifest">As it was read.</param>
    /// <param name="asked">The methods that were asked for.</param>
    /// <param name="parts">The names of the parts in the folder.</param>
    public static Manifest FromVersion1(
        Manifest manifest,
        IEnumerable<MethodRecipe> asked,
        IEnumerable<string> parts
    ) =>
        manifest with
        {
            Version = Manifest.FormatVersion,
            Requests = [.. manifest.Requests.Select(request => request with { OnlyAdds = true })],
            Methods = [.. asked.Select(MethodRecord.OfVersion1)],
            Version1Parts = parts.ToHashSet(),
        };
}
