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

    private static Dictionary<string, Dictionary<string, string>> Fit(params string[] args) =>
        Scratch
            .Sim(["fit", .. args, "--format", "csv"])
            .Succeeded()
            .Csv.ToDictionary(row => Term.Parse(row["term"]).Canonical);

    [Theory]
    [MemberData(nameof(Cases))]
    public void EveryReferenceValueAgrees(string name, string method)
    {
        string In(string file) => Scratch.Fixture(Path.Combine("reference", name, file));
        string[] IfThere(string flag, string file) => File.Exists(In(file)) ? [flag, In(file)] : [];
        var ours = Fit([
            In("data.csv"),
            "--method",
            method,
            "--imputations",
            "200",
            "--seed",
            "1",
            .. IfThere("--model", "model.lav"),
            .. IfThere("--scales", "scales.txt"),
        ]);
        Assert.All(Expected(In("")).With($"method={method}"), row =>
        {
            Expect.Near(
                row.Number("estimate"),
                ours[Term.Parse(row["term"]).Canonical].Number("estimate"),
                row.Number("tol"),
                row["term"]
            );
            if (row["se"] != "")
            {
                Expect.Near(
                    row.Number("se"),
                    ours[Term.Parse(row["term"]).Canonical].Number("se"),
                    row.Number("se_tol"),
                    $"se of {row["term"]}"
                );
            }
        });
    }

    [Theory]
    [MemberData(nameof(LavaanCases))]
    public void ModelsOfManyKindsHaveLavaansParametersAndEstimates(string name, string method)
    {
        using var scratch = new Scratch();
        string model = File.ReadAllText(Scratch.Fixture("lavaan/models.txt"))
            .Split("\n\n")
            .Single(text => text.StartsWith($"# {name}\n", StringComparison.Ordinal));
        var ours = Fit(
            Scratch.Fixture(method == "ml" ? "lavaan/complete.csv" : "lavaan/incomplete.csv"),
            "--model",
            scratch.Write("model.lav", model),
            "--method",
            method
        );
        var expected = Expected(Scratch.Fixture("lavaan"))
            .With($"model={name}", $"method={method}")
            .ToDictionary(row => Term.Parse(row["term"]).Canonical);
        Assert.Equal(expected.Keys.Append("pvalue").Order(), ours.Keys.Order());

        // lavaan's own search stops about a thousandth of a standard error short.
        Assert.All(expected, pair =>
        {
            double se = pair.Value.Number("se");
            Expect.Near(
                pair.Value.Number("estimate"),
                ours[pair.Key].Number("estimate"),
                se > 0 ? 0.003 * se : 1e-4,
                pair.Key
            );
            Assert.True(
                double.IsNaN(se) || Math.Abs(ours[pair.Key].Number("se") / se - 1) < 0.002,
                $"se of {pair.Key}: {se} against {ours[pair.Key]["se"]}"
            );
        });
    }
}
