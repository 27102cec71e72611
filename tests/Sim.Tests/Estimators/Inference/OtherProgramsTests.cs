using System.Text.RegularExpressions;
using Sim.Models.Syntax;

namespace Sim.Tests.Estimators.Inference;

/// <summary><c>sim fit</c> against lavaan, twostage, mice, semTools and lm. Fixtures/inference/make.R says how.</summary>
public class OtherProgramsTests
{
    /// <summary>lavaan's search and its differences give about four digits.</summary>
    private const double Exact = 3e-4;

    public static TheoryData<string> Cases => [.. Read("cases.csv").Select(row => row["case"])];

    [Theory]
    [MemberData(nameof(Cases))]
    public void EveryValueAgrees(string id)
    {
        string[] arguments = Read("cases.csv").With($"case={id}").Single()["arguments"].Split(' ');
        var ours = Scratch
            .Sim(["fit", .. arguments.Select(WithFolder), "--format", "csv"])
            .Succeeded()
            .Csv.ToDictionary(row => Term.Parse(row["term"]));

        Expect.Each(Read("expected.csv").With($"case={id}"), theirs =>
        {
            var own = ours[Term.Parse(theirs["term"])];
            foreach (
                string column in ((string[])["estimate", "se", "lower", "upper", "df"]).Where(each =>
                    theirs[each] != ""
                )
            )
            {
                double value = theirs.Number(column);
                double tolerance =
                    theirs["tolerance"] == "" ? Exact * (0.2 + Math.Abs(value)) : theirs.Number("tolerance");
                Expect.Near(value, own.Number(column), tolerance, $"{column} of {theirs["term"]}");
            }
        });
    }

    private static string WithFolder(string argument) =>
        Regex.Replace(argument, @"[\w-]+\.(csv|lav|txt)$", file => Scratch.Fixture($"inference/{file.Value}"));

    private static List<Dictionary<string, string>> Read(string file) =>
        Csv.Parse(File.ReadAllText(Scratch.Fixture($"inference/{file}")));
}
