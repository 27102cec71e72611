using Sim.Cli;
using Sim.Cli.Shell;

namespace Sim.Tests.Support;

/// <summary>A folder that lasts for one test, and the command line run in this process.</summary>
internal sealed class Scratch : IDisposable
{
    public const string SmallStudy = """
        title: A small study
        seed: 7
        replications: 12
        factors:
          n: [40, 80]
          missing: [0.1, 0.30]
        population:
          kind: normal
          n: $n
          variables: x1..x3, y1..y3
          correlations:
            - { within: "x1..x3, y1..y3", r: 0.3 }
        missingness:
          - { kind: cutoff, items: [x1, y1], given: x2, rate: $missing, strength: 0.8 }
        scales: { X: mean(x1..x3), Y: mean(y1..y3) }
        model: Y ~ X
        methods: [acml, tsml, { kind: mi-pmm, imputations: 3 }]
        tables:
          - { id: main, title: Bias, targets: [Y~X], measures: [bias, coverage], rows: [n], margins: [n] }

        """;

    public string Folder { get; } = Directory.CreateTempSubdirectory("sim-test-").FullName;

    /// <summary>The checkout that the tests were built in.</summary>
    public static string Root { get; } = FindRoot();

    public string this[string name] => Path.Combine(Folder, name);

    public static string Fixture(string name) => Path.Combine(Root, "tests", "Sim.Tests", "Fixtures", name);

    public static Outputs Sim(params string[] args)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        int status = App.Run(args, new Terminal(output, TextWriter.Synchronized(error)));
        return new Outputs(status, output.ToString(), error.ToString());
    }

    public static string Rows(string run) => Sim("export", run, "--replications", "--detail").Succeeded().Out;

    public static void CopyFolder(string from, string to)
    {
        foreach (string file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            string target = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target));
            File.Copy(file, target);
        }
    }

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>Runs a study into a subfolder and returns that folder.</summary>
    public string Run(string study, string name, params string[] args)
    {
        Sim(["run", Write("study.yaml", study), "--out", this[name], .. args]).Succeeded();
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Sim.sln")))
        {
            folder = folder.Parent;
        }
        return folder.FullName;
    }
}
