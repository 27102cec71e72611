using Sim.Estimators.Analyses;
using Sim.Estimators.Interaction;
using Sim.Estimators.Normal;
using Sim.Generators.Populations;
using Sim.Models;
using Sim.Models.Files;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Sem;
using Sim.Reports.Comparison;
using Sim.Simulation.Conditions;
using Sim.Simulation.Studies;

namespace Sim.Tests.Simulation.Studies;

/// <summary>Whatever the text, each parser gives a result or an <see cref="InputException"/>.</summary>
public class MangledInputTests
{
    private static readonly string[] Scraps =
    [
        "",
        " ",
        "\n",
        "\t",
        "\n  ",
        ",",
        ";",
        ":",
        ": ",
        "-",
        "- ",
        "*",
        "&a ",
        "*a",
        "<<: ",
        "(",
        ")",
        "[",
        "]",
        "[]",
        "{",
        "}",
        "{}",
        "\"",
        "'",
        "#",
        "$",
        "$n",
        "${",
        "~",
        "~~",
        "=~",
        ":=",
        "==",
        "=",
        "+",
        "^",
        "/",
        "..",
        ".",
        "0",
        "1",
        "-1",
        "1e999",
        "99999999999",
        "NA",
        "x1",
        "Y",
        "X:Z",
        "null",
        "İ",
        "\u0000",
        "\uFFFE",
        "\u2028",
        "|",
        "%",
        "?",
        "!",
    ];

    /// <summary>A few stretches, each replaced by a scrap or by another stretch of the same text.</summary>
    private static Gen<string> Mangled(string text) =>
        Gen.Select(Gen.Int[0, text.Length], Gen.Int[0, 6], Gen.Int[0, Scraps.Length + 9], Gen.Int[0, text.Length - 12])
            .Array[1, 3]
            .Select(edits => edits.Aggregate(text, (edited, edit) =>
                {
                    int at = Math.Min(edit.Item1, edited.Length);
                    return edited[..at]
                        + (
                            edit.Item3 < Scraps.Length
                                ? Scraps[edit.Item3]
                                : text.Substring(edit.Item4, edit.Item3 - Scraps.Length + 2)
                        )
                        + edited[Math.Min(at + edit.Item2, edited.Length)..];
                }));

    private static void Survives(string text, int count, Action<string> read)
    {
        int refused = 0;
        read(text);
        Expect.ForAll(Mangled(text), count, mangled => refused += new Faults().Try(() =>
            {
                read(mangled);
                return true;
            })
                ? 0
                : 1);
        Assert.InRange(refused, 1, count - 1);
    }

    [Fact]
    public void Models() =>
        Survives(
            "F =~ NA*x1 + a*x2 + start(0.5)*x3 # c\nG =~ x4 + b*x5 +\n  x6; F ~~ 1*F\nG ~ g*F + 0*1\nb == a^2 / 2\nd := sqrt(abs(g)) * (a - 1)",
            4000,
            text => Identification.Checked(Given.Model(text))
        );

    [Fact]
    public void InteractionModels() =>
        Survives(
            "X =~ x1 + a*x2 + x3\nZ =~ z1 + b*z2 + z3\nY =~ y1 + y2\nY ~ X + Z + g*X:Z\nX ~~ v*X\nd := g*v",
            1500,
            text =>
            {
                ParameterTable table = ParameterTable.Parse(Given.Text(text));
                var analysis = new Analysis(table.Observed, [], table, [], new FitRules());
                new Faults().Try(() =>
                    new ProductIndicators(analysis, "cpi", ProductConstraints.Constrained, new EmRule())
                );
                _ = new Lms(analysis, 4, new EmRule());
            }
        );

    [Fact]
    public void Populations() =>
        Survives("X =~ 0.7*x1 + 0.6*x2\nZ =~ 0.8*z1\nX ~~ 0.3*Z\ny ~ 0.2*X + 0.1*X:Z + 2*1\nz1 ~~ 0.5*z1", 1500, text =>
            _ = new PopulationModel(Given.Text(text), unitVariances: true).Moments
        );

    [Fact]
    public void Scales() =>
        Survives("A = mean(x1..x4, 2*x5,\n reverse(x6..x8, 1, 5)) # c\nB = sum(6 - x1, -x2)", 4000, text =>
            ScaleParser.Parse(Given.Text(text))
        );

    [Fact]
    public void DataFiles()
    {
        using var scratch = new Scratch();
        Survives("A title\nid;x1;Y\n\"a;b\";1,5;2\nc;NA;-3,25\nd;1.234,5;\n", 2500, text =>
            new DataFile(scratch.Write("data", text), ["x1", "Y"], new DataFileOptions(), _ => { }).Read(["x1", "Y"])
        );
    }

    [Fact]
    public void PublishedValues() =>
        Survives(
            "table,measure,method,target,cell,value,digits,flag\n1,bias,ml,Y~X,n=50;m=a,0.12,2,doubtful: why\n",
            1500,
            text => PublishedValue.Read(Given.Text(text))
        );

    [Theory]
    [InlineData("configs/examples/mediation-power.yaml")]
    [InlineData("configs/examples/tsml-nonnormal.yaml")]
    [InlineData("tests/Sim.Tests/Fixtures/files/every-key.yaml")]
    public void Studies(string file)
    {
        using var scratch = new Scratch();
        Survives(File.ReadAllText(Path.Combine(Scratch.Root, file)), 1200, text =>
            StudyCheck.Read(StudySource.Load(scratch.Write("study.yaml", text)), new ConditionBuilder())
        );
    }

    private static (string Study, string Phrase)[] Bombs =>
        [
            (
                "a: &a [x, x, x, x, x, x, x, x, x]\n"
                    + string.Concat(
                        "abcdefghij".Zip("bcdefghijk", (from, to) =>
                            $"{to}: &{to} [{string.Join(", ", Enumerable.Repeat($"*{from}", 9))}]\n"
                        )
                    ),
                "aliases"
            ),
            ("title: " + new string('[', 100_000), "nested deeper"),
            (
                "title: " + string.Concat(Enumerable.Repeat("[", 200)) + string.Concat(Enumerable.Repeat("]", 200)),
                "nested deeper"
            ),
            (
                Scratch.SmallStudy.Replace(
                    "factors:",
                    "factors:" + string.Concat("abcdefghijklm".Select(name => $"\n  {name}: [1, 2, 3, 4, 5, 6]"))
                ),
                "more cells"
            ),
            (Scratch.SmallStudy.Replace("variables: x1..x3", "variables: x1..x999999"), "at most 500"),
            (Scratch.SmallStudy.Replace("[40, 80]", "[1e9]"), "whole number"),
            (Scratch.SmallStudy.Replace("Y ~ X", "Y ~ a*X; b := " + new string('(', 500) + "a"), "nested deeper"),
            (
                Scratch.SmallStudy.Replace(
                    "Y ~ X",
                    "Y ~ a0*X" + string.Concat(Enumerable.Range(0, 60).Select(i => $"; a{i + 1} := a{i} * a{i}"))
                ),
                "longer than the limit"
            ),
            ("# " + new string('x', 5 << 20), "larger than the limit"),
        ];

    [Fact]
    public void InputPastALimitIsRefused() => Assert.All(Enumerable.Range(0, Bombs.Length), i =>
        {
            using var scratch = new Scratch();
            Scratch.Sim("check", scratch.Write("study.yaml", Bombs[i].Study)).Refused("study.yaml", Bombs[i].Phrase);
        });
}
