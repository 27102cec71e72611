using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace Sim.Tests;

/// <summary>Folders are namespaces, and each uses only those before it. docs/architecture.md shows the order.</summary>
public class ArchitectureTests
{
    /// <summary>
    /// The two released types at the root of Models keep their namespace, so each has a place of its own.
    /// </summary>
    private static readonly string[] Order =
    [
        "Sim.Numerics",
        .. In("Models", "InputException", "Input", "Data", "DataSet", "Files", "Syntax", "Formulas", "Scales", "Sem"),
        .. In("Generators", "Marginals", "Populations", "Missingness"),
        .. In(
            "Estimators",
            "Fits",
            "Normal",
            "Analyses",
            "Statistics",
            "Ordinal",
            "Losses",
            "Solutions",
            "Inference",
            "Sem"
        ),
        .. In(
            "Estimators",
            "Regression",
            "Scaling",
            "Deletion",
            "Imputation",
            "Imputation.Chained",
            "Imputation.Mixed",
            "Imputation.TwoWay"
        ),
        .. In("Estimators", "Interaction", "Resampling", "External"),
        .. In("Simulation", "Files", "Yaml", "Measures", "Grids", "Tables", "Kinds", "Studies", "Conditions"),
        .. In("Simulation", "Store", "Summaries", "Running", "Planning", "Drafting"),
        "Sim.Simulation",
        .. In("Reports", "Formats", "Tables", "Fits", "Comparison", "Figures", "Page"),
        .. In("Cli", "Shell", "Slurm", "Commands"),
        "Sim.Cli",
    ];

    private static readonly string Source = Path.Combine(Scratch.Root, "src");
    private static readonly string Tests = Path.Combine(Scratch.Root, "tests", "Sim.Tests");

    [Fact]
    public void NoTypeUsesOneFromALaterFolder()
    {
        string[] names =
        [
            "Sim.Numerics",
            "Sim.Models",
            "Sim.Generators",
            "Sim.Estimators",
            "Sim.Simulation",
            "Sim.Reports",
            "sim",
        ];
        Architecture architecture = new ArchLoader()
            .LoadAssemblies([.. names.Select(System.Reflection.Assembly.Load)])
            .Build();
        IType[] types = [.. architecture.Types.Where(IsOurs)];
        ExpectNone(types.Where(type => RankOf(type) < 0).Select(type => $"{type.FullName} has no place in the order"));

        var uses = types
            .SelectMany(type => type.Dependencies.Select(use => (From: type, To: use.Target)))
            .Where(use => IsOurs(use.To))
            .ToArray();
        Assert.Contains(uses, use => RankOf(use.To) < RankOf(use.From));
        ExpectNone(
            uses.Where(use => RankOf(use.To) > RankOf(use.From))
                .Select(use => $"{use.From.FullName} uses {use.To.FullName}")
                .Distinct()
        );
    }

    /// <summary>The compiler copies a constant into its user, so only the import shows that dependency.</summary>
    [Fact]
    public void NoFileImportsALaterFolder()
    {
        var imports =
            from file in CodeIn(Source)
            let folder = "Sim." + FolderOf(file, Source)
            let asType = $"{folder}.{Path.GetFileNameWithoutExtension(file)}"
            let rank = Array.IndexOf(Order, folder == "Sim.Models" ? asType : folder)
            from import in Regex.Matches(File.ReadAllText(file), @"^using (Sim[\w.]+);", RegexOptions.Multiline)
            select (File: file, Import: import.Groups[1].Value, Rank: rank);

        Assert.NotEmpty(imports);
        ExpectNone(
            imports
                .Where(each => Array.IndexOf(Order, each.Import) > each.Rank)
                .Select(each => $"{each.File} imports {each.Import}")
        );
    }

    [Fact]
    public void TheFoldersOfTheTestsMirrorThoseOfTheSource()
    {
        string[] own = [".", "Support"];
        IEnumerable<string> folders = CodeIn(Tests)
            .Select(file => Path.GetRelativePath(Tests, Path.GetDirectoryName(file)))
            .Except(own);
        Assert.NotEmpty(folders);
        Assert.All(folders, folder => Assert.True(Directory.Exists(Path.Combine(Source, folder)), folder));
    }

    private static IEnumerable<string> In(string project, params string[] folders) =>
        folders.Select(folder => $"Sim.{project}.{folder}");

    private static void ExpectNone(IEnumerable<string> faults) => Assert.False(faults.Any(), string.Join('\n', faults));

    private static bool IsOurs(IType type) => type.FullName.StartsWith("Sim.", StringComparison.Ordinal);

    private static int RankOf(IType type)
    {
        string outermost = type.FullName.Split('+', '/', '<', '[')[0];
        return Array.IndexOf(Order, type.Namespace.FullName == "Sim.Models" ? outermost : type.Namespace.FullName);
    }

    private static string[] CodeIn(string folder) => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories);

    private static string FolderOf(string file, string root) =>
        Path.GetRelativePath(root, Path.GetDirectoryName(file)).Replace(Path.DirectorySeparatorChar, '.');
}
