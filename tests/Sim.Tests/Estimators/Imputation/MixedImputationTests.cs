using MathNet.Numerics.Statistics;
using Sim.Estimators.Imputation.Mixed;
using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Imputation;

/// <summary><c>mi</c>: against mice, its likelihoods against differences, and its options.</summary>
public sealed class MixedImputationTests : IDisposable
{
    private static readonly string Data = Scratch.Fixture("mixed/data.csv");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private static Outputs Impute(params string[] more) =>
        Scratch.Sim(["impute", Data, "--method", "mi", "--ordered", "grade", "--no-original", .. more]);

    [Fact]
    public void TheCompletedDataHaveTheMomentsOfMices()
    {
        const int Ours = 200;
        const int Theirs = 400;
        double[][] moments =
        [
            .. Impute("--imputations", $"{Ours}", "--set", "sweeps=10")
                .Succeeded()
                .Csv.GroupBy(row => row[".imp"])
                .Select(MomentsOf),
        ];
        var mice = Csv.Parse(File.ReadAllText(Scratch.Fixture("mixed/mice.csv")));

        Assert.Equal(mice.Count, moments[0].Length);
        Expect.Each(Enumerable.Range(0, mice.Count), k =>
        {
            (double mean, double sd) = moments.Select(each => each[k]).MeanStandardDeviation();
            double error = Math.Sqrt(sd * sd / Ours + Math.Pow(mice[k].Number("sd"), 2) / Theirs);
            Expect.Near(mice[k].Number("mean"), mean, 3.5 * error + 1e-6, $"moment {k}");

            // mice draws no parameters for polr and polyreg, so its imputations vary less.
            Assert.InRange(sd, 0.8 * mice[k].Number("sd") - 1e-9, 1.7 * mice[k].Number("sd") + 1e-9);
        });
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(true, 5)]
    [InlineData(false, 2)]
    [InlineData(false, 4)]
    public void TheDerivativesOfACategoricalModelAreItsDifferences(bool isOrdered, int categories)
    {
        var cases = new WeightedCases(
            Given.Noise(60, 3, 1),
            [.. Enumerable.Range(0, 60).Select(i => i % categories)],
            [.. Enumerable.Range(1, 60).Select(i => i / 40.0)],
            categories
        );
        CategoricalModel model = isOrdered
            ? new ProportionalOdds(cases, new Workspace())
            : new Multinomial(cases, new Workspace());
        double[] point = [.. model.Start().Select((value, k) => value + 0.1 * Math.Sin(k + 1))];
        double[] GradientAt(double[] x)
        {
            var gradient = new double[x.Length];
            model.MoveTo(x);
            model.Gradient(gradient);
            return gradient;
        }
        Dense ofValue = Expect.Differences(x => [model.MoveTo(x)], point);
        Dense ofGradient = Expect.Differences(GradientAt, point);
        var curvature = new Matrix(point.Length, point.Length);

        Expect.Each(GradientAt(point).Index(), each => Expect.Near(ofValue[each.Index, 0], each.Item, 1e-6));
        model.Curvature(curvature, exact: true);
        Expect.Near(ofGradient, curvature, 1e-6);
    }

    [Fact]
    public void PerfectPredictionAndCollinearPredictorsStillGiveLabels()
    {
        static string Line(int i) => $"{i},{2 * i},{(i % 7 == 3 ? "NA" : i < 30 ? "low" : "high")}";
        string file = scratch.Write(
            "data.csv",
            string.Join('\n', ["x,twice,kind", .. Enumerable.Range(0, 60).Select(Line)])
        );
        var rows = Scratch
            .Sim("impute", file, "--method", "mi", "--no-original")
            .Succeeded()
            .Csv.Where(row => row.Number("x") % 7 == 3)
            .ToList();

        Assert.Equal(["high", "low"], rows.Select(row => row["kind"]).Distinct().Order());
        Assert.InRange(rows.Average(row => row["kind"] == (row.Number("x") < 30 ? "low" : "high") ? 1 : 0), 0.8, 1);
    }

    [Fact]
    public void TheUserChoosesModelsAndPredictors()
    {
        var rows = Impute("--set", "impute_by.grade=norm", "--set", "predictors.score=[]").Succeeded().Csv;
        bool[] lacks = [.. Csv.Parse(File.ReadAllText(Data)).Select(row => row["score"] == "NA")];
        var imputed = rows.Where((_, i) => lacks[i % lacks.Length]).ToList();

        Assert.Contains(rows, row => row.Number("grade") % 1 != 0);
        Expect.Near(
            0,
            Correlation.Pearson(imputed.Select(row => row.Number("age")), imputed.Select(row => row.Number("score"))),
            0.07
        );
    }

    [Theory]
    [InlineData("impute_by.region=pmm", "polyreg")]
    [InlineData("impute_by.grade=logreg", "logreg needs two values")]
    [InlineData("impute_by.score=polr", "more than 30 categories")]
    [InlineData("predictors.score=aeg", "age")]
    public void AModelThatDoesNotSuitIsRefused(string setting, string phrase) =>
        Impute("--set", setting).Refused(phrase);

    [Theory]
    [InlineData("North", "count as two categories")]
    [InlineData("north.", "count as two categories")]
    [InlineData("\uFF4Eorth", "count as two categories")]
    [InlineData("n/a", "declare it with --missing")]
    public void ALabelThatLooksMistypedGetsAWarning(string label, string phrase)
    {
        string file = scratch.Write("data.csv", File.ReadAllText(Data) + $"0,1,no,2,{label}\n");
        Assert.Contains(phrase, Scratch.Sim("impute", file, "--method", "mi", "--imputations", "2").Succeeded().Error);
    }

    [Fact]
    public void TextCanBeAuxiliaryToAFitUnderMiAlone()
    {
        string[] fit =
        [
            "fit",
            Data,
            "--model",
            scratch.Write("model.lav", "score ~ age"),
            "--auxiliary",
            "smokes,region",
            "--format",
            "csv",
            "--method",
        ];

        Expect.Near(
            0.5,
            Scratch.Sim([.. fit, "mi"]).Succeeded().Csv.With("term=score~age").Single().Number("estimate"),
            0.15
        );
        Scratch.Sim([.. fit, "mi,tsml"]).Refused("is not a number");
    }

    [Theory]
    [InlineData("mi", 4)]
    [InlineData("mi-pmm", 2)]
    public void TheFiguresShowEachIncompleteItemAndChangeNoValue(string method, int items)
    {
        string[] impute = ["impute", Data, "--method", method, "--imputations", "3"];
        Outputs drawn = Scratch
            .Sim([.. impute, "--traces", scratch["traces.svg"], "--distributions", scratch["values.svg"]])
            .Succeeded();

        Assert.Equal(Scratch.Sim(impute).Out, drawn.Out);
        Assert.Equal(items, File.ReadAllText(scratch["traces.svg"]).Split(": mean").Length - 1);
        Assert.Contains(">score<", File.ReadAllText(scratch["values.svg"]));
    }

    [Fact]
    public void AFigureThatCannotBeDrawnIsRefusedBeforeAnyWork()
    {
        Impute("--traces", scratch["traces.jpg"]).Refused(".svg");
        Scratch
            .Sim("impute", Data, "--method", "mni", "--traces", scratch["traces.svg"])
            .Refused("only chained equations");
    }

    private static double[] MomentsOf(IEnumerable<Dictionary<string, string>> rows)
    {
        (string Column, string Value)[] categories =
        [
            ("smokes", "yes"),
            ("grade", "2"),
            ("grade", "3"),
            ("grade", "4"),
            ("region", "north"),
            ("region", "south"),
        ];
        Dense values = Dense.Build.DenseOfRows(
            rows.Select(row =>
                categories
                    .Select(each => row[each.Column] == each.Value ? 1.0 : 0)
                    .Prepend(row.Number("score"))
                    .Prepend(row.Number("age"))
            )
        );
        var packed = new double[Moments.PackedLength(values.ColumnCount)];
        Moments.Of(values.Ours(), new Workspace()).Pack(packed);
        return packed;
    }
}
