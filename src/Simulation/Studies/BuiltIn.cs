using System.Reflection;
using Sim.Models.Input;

namespace Sim.Simulation.Studies;

/// <summary>The files of configs/, which are compiled into the library.</summary>
internal static class BuiltIn
{
    public const string StudyExtension = ".yaml";

    private static Assembly Library => typeof(BuiltIn).Assembly;

    public static IEnumerable<string> Studies =>
        Library
            .GetManifestResourceNames()
            .Where(name => name.EndsWith(StudyExtension, StringComparison.Ordinal) && !name.Contains('/'))
            .Select(name => name[..^StudyExtension.Length])
            .Order(StringComparer.Ordinal);

    public static bool Has(string name) => Library.GetManifestResourceNames().Contains(name);

    public static SourceText Read(string name)
    {
        using var reader = new StreamReader(Library.GetManifestResourceStream(name)!);
        return new SourceText(reader.ReadToEnd(), new Place(name, 1));
    }
}
