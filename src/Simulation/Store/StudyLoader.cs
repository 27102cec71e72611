using Sim.Simulation.Studies;

namespace Sim.Simulation.Store;

/// <summary>Finds the study that a user names, which may be the one that a run keeps.</summary>
internal static class StudyLoader
{
    /// <param name="study">A study file, the id of a built-in study, or a run's folder or manifest.</param>
    public static StudySource Load(string study)
    {
        bool isManifest = Path.GetFileName(study) == RunFolder.ManifestName;
        string folder = isManifest ? Path.GetDirectoryName(Path.GetFullPath(study))! : study;
        if (study.Length == 0 || BuiltIn.Studies.Contains(study) || !RunFolder.Exists(folder))
        {
            return StudySource.Load(study);
        }
        using RunFolder run = RunFolder.Open(folder);
        return run.SourceOf(run.Study);
    }
}
