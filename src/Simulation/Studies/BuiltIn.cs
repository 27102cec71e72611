using System.Reflection;
using Sim.Models.Input;

namespace Sim.Simulation.Studies;

/// <summary>The files of configs/, which are compiled into the library.</summary>
internal static class BuiltIn
{
    private static Assembly Library => typeof(BuiltIn).Assembly;

    public static IEnumerable<string> Studies =>
        Library
            .GetManifestResourceNames()
            .Where(name => name.EndsWith(".yaml", StringComparison.Ordinal) && !name.Contains('/'))
            .Select(name => name[..^5])
            .Order(StringComparer.Ordinal);

    public static bool Has(string name) => Library.GetManifestResourceNames().Contains(name);

    public static SourceText Read(string name)
    {
        using var reader = new StreamReader(Library.GetManifestResourceStream(name)!);
        return new SourceText(reader.ReadToEnd(), new Place(name, 1));
    }
}
