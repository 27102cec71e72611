using Sim.Simulation.Kinds;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Store;

/// <summary>
/// Finds the study that a user names: a study file, the id of a built-in study, or a run's folder or manifest.
/// </summary>
internal static class StudyLoader
{
    public static StudySource Load(string study)
    {
        using RunFolder? run = RunNamed(study);
        return run is null ? StudySource.Load(study) : run.SourceOf(run.Study);
    }

    /// <summary>A run's study means what it meant in that run, so it brings the run's defaults with it.</summary>
    public static IReadOnlyList<MethodRecord> DefaultsOf(string study)
    {
        using RunFolder? run = RunNamed(study);
        IEnumerable<MethodRecord> records = run?.Manifest.Methods ?? [];
        return [.. records.Select(record => record with { Revision = Corrections.RevisionOf(record.Kind) })];
    }

    private static RunFolder? RunNamed(string study)
    {
        bool isManifest = Path.GetFileName(study) == RunFolder.ManifestName;
        string folder = isManifest ? Path.GetDirectoryName(Path.GetFullPath(study))! : study;
        bool isRun = study.Length > 0 && !BuiltIn.Studies.Contains(study) && RunFolder.Exists(folder);
        return isRun ? RunFolder.Open(folder) : null;
    }
}
