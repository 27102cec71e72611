using Sim.Models.Syntax;

namespace Sim.Tests.Estimators;

/// <summary><c>sim fit</c> against other programs. Each case's SOURCE.txt says which, and how.</summary>
public class ReferenceTests
{
    public static IEnumerable<object[]> Cases =>
        from folder in new DirectoryInfo(Scratch.Fixture("reference")).GetDirectories()
        from method in Expected(folder.FullName).Select(row => row["method"]).Distinct()
        select new object[] { folder.Name, method };

    public static IEnumerable<object[]> LavaanCases =>
        Expected(Scratch.Fixture("lavaan")).With("term=df").Select(row => new object[] { row["model"], row["method"] });

    private static List<Dictionary<string, string>> Expected(string folder) =>
        Csv.Parse(File.ReadAllText(Path.Combine(folder, "expected.csv")));

    private static string TermOf(Dictionary<string, string> row) => Term.Parse(row["term"]).Canonical;

    private static Dictionary<string, Dictionary<string, string>> Fit(params string[] args) =>
        Scratch.Sim(["fit", .. args, "--format", "csv"]).Succeeded().Csv.ToDictionary(TermOf);

    /// <summary>Each line is a method, a colon, and the flags under which its values hold.</summary>
    private static string[] OptionsOf(string path, string method)
    {
        string[] lines = File.Exists(path) ? File.ReadAllLines(path) : [];
        return
        [
            .. lines
                .Select(line => line.Split(' '))
                .Where(words => words[0] == $"{method}:")
                .SelectMany(words => words[1..]),
        ];
    }

    private static string LavaanModel(string name)
    {
        string[] models = File.ReadAllText(Scratch.Fixture("lavaan/models.txt")).Split("\n\n");
        return models.Single(text => text.StartsWith($"# {name}\n", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void EveryReferenceValueAgrees(string name, string method)
    {
        string In(string file) => Scratch.Fixture(Path.Combine("reference", name, file));
        string[] IfThere(string flag, string file) => File.Exists(In(file)) ? [flag, In(file)] : [];
        string[] inputs = [In("data.csv"), .. IfThere("--model", "model.lav"), .. IfThere("--scales", "scales.txt")];
        string[] options = OptionsOf(In("options.txt"), method);
        var ours = Fit([.. inputs, "--method", method, "--imputations", "200", "--seed", "1", .. options]);
        Expect.Each(Expected(In("")).With($"method={method}"), theirs =>
        {
            var own = ours[TermOf(theirs)];
            Expect.Near(theirs.Number("estimate"), own.Number("estimate"), theirs.Number("tol"), theirs["term"]);
            if (theirs["se"] != "")
            {
                Expect.Near(theirs.Number("se"), own.Number("se"), theirs.Number("se_tol"), $"se of {theirs["term"]}");
            }
        });
    }

    [Theory]
    [MemberData(nameof(LavaanCases))]
    public void ModelsOfManyKindsHaveLavaansParametersAndEstimates(string name, string method)
    {
        using var scratch = new Scratch();
        string data = Scratch.Fixture(method == "ml" ? "lavaan/complete.csv" : "lavaan/incomplete.csv");
        string model = scratch.Write("model.lav", LavaanModel(name));
        var ours = Fit(data, "--model", model, "--method", method);
        var expected = Expected(Scratch.Fixture("lavaan"))
            .With($"model={name}", $"method={method}")
            .ToDictionary(TermOf);
        Assert.Equal(expected.Keys.Append("pvalue").Order(), ours.Keys.Order());
        Assert.All(expected.Keys, term =>
        {
            // lavaan's own search stops about a thousandth of a standard error short.
            double se = expected[term].Number("se");
            double tolerance = se > 0 ? 0.003 * se : 1e-4;
            Expect.Near(expected[term].Number("estimate"), ours[term].Number("estimate"), tolerance, term);

            double relativeError = Math.Abs(ours[term].Number("se") / se - 1);
            Assert.True(double.IsNaN(se) || relativeError < 0.002, $"se of {term}: {se} against {ours[term]["se"]}");
        });
    }
}
