using MathNet.Numerics.Statistics;
using Sim.Estimators.Fits;
using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Numerics;
using Xunit.Abstractions;

namespace Sim.Tests.Estimators.Sem;

/// <summary>Drawn models in two groups, with ordered variables, and with both. It has the settings of <see cref="DifferentialTests"/>.</summary>
public class GroupedDifferentialTests(ITestOutputHelper output)
{
    private const double Tolerance = 0.01;
    private const double IndexTolerance = 1e-3;
    private const int FewestCases = 200;

    private static readonly string[] Families = ["cfa", "higher-order", "mimic"];
    private static readonly string[][] EqualOfNumbers =
    [
        [],
        ["loadings"],
        ["loadings", "intercepts"],
        ["loadings", "intercepts", "residuals"],
    ];
    private static readonly string[][] EqualOfOrdered =
    [
        [],
        ["loadings"],
        ["thresholds", "loadings", "intercepts"],
    ];

    [RFact(drawsModels: true)]
    public void AtTheSameOptimumEveryTermIsLavaans()
    {
        using var scratch = new Scratch();
        int seed = DifferentialTests.Setting("SIM_TEST_SEED", 1);
        int count = DifferentialTests.Setting("SIM_TEST_MODELS", 9);
        int mostVariables = DifferentialTests.Setting("SIM_TEST_VARIABLES", 8);
        DrawnModel[] models =
        [
            .. Enumerable
                .Range(0, int.MaxValue)
                .Select(number => ModelFamilies.Draw(seed, number))
                .Where(model =>
                    Families.Contains(model.Family)
                    && model.HasUsualVariances
                    && model.Data.Rows >= FewestCases
                    && model.Columns.Count <= mostVariables
                )
                .Take(count)
                .Select(Varied),
        ];
        LavaanAnswer[] answers = LavaanAnswer.Of(
            models,
            Environment.GetEnvironmentVariable("SIM_TEST_ANSWERS") ?? scratch.Folder
        );
        var converged = models
            .Zip(answers)
            .Where(pair => pair.Second.HasConverged)
            .Select(pair => (Model: pair.First, Theirs: pair.Second, Ours: FitOf(pair.First, scratch)))
            .ToArray();
        var ok = converged.Where(each => each.Ours is not null).ToArray();
        double Excess(Dictionary<Term, Estimate> ours, LavaanAnswer theirs) =>
            (ours[Term.ChiSquare].Value - theirs.Criterion) / (1 + theirs.Criterion);
        var compared = ok.Where(each => Excess(each.Ours, each.Theirs) > -1e-3).ToArray();
        string[] different = [.. compared.SelectMany(each => Differences(each.Model, each.Ours, each.Theirs).Take(3))];
        output.WriteLine($"Of {count}, lavaan converges in {converged.Length}, and Sim is ok in {ok.Length} of these.");
        output.WriteLine(
            $"Compared: {string.Join(", ", compared.CountBy(each => (each.Model.GroupEqual is not null, each.Model.Ordered.Count > 0)))}"
        );
        output.WriteLine(
            $"Values: {compared.Sum(each => each.Theirs.Estimates.Count)}\n{string.Join('\n', different)}"
        );

        Assert.Equal(
            3,
            compared.DistinctBy(each => (each.Model.GroupEqual is null, each.Model.Ordered.Count == 0)).Count()
        );
        Assert.Empty(different);
    }

    /// <summary>Groups, ordered variables and both take turns.</summary>
    private static DrawnModel Varied(DrawnModel model, int number)
    {
        RandomStream random = RandomStream.FromSeed(number);
        T Any<T>(T[] choices) => choices[random.Below(choices.Length)];
        bool hasGroups = number % 3 != 1;
        Dense data = model
            .Data.Dense()
            .InsertColumn(
                model.Columns.Count,
                MathNet.Numerics.LinearAlgebra.CreateVector.Dense(model.Data.Rows, i => i % 5 < 3 ? 1.0 : 2)
            );
        model = model with { Columns = [.. model.Columns, "g"] };
        if (number % 3 == 0)
        {
            return model with
            {
                Data = data.Ours(),
                GroupEqual = Any(EqualOfNumbers),
                Estimator = Any<string>(model.IsComplete ? ["ml", "mlm", "mlmv", "mlr", "gls"] : ["mlr"]),
            };
        }
        IEnumerable<string> indicators = Given
            .Model(model.Syntax)
            .Table.Parameters.Where(p => p.Kind == TermKind.Loading)
            .Select(p => p.Right)
            .Intersect(model.Columns);
        string[] ordered = [.. indicators.Where((_, k) => k == 0 || random.Uniform() < 0.8)];
        foreach (int j in ordered.Select(model.Columns.IndexOf))
        {
            // With equal thresholds, versions of lavaan differ on the scale of a binary variable.
            int categories = (hasGroups ? 3 : 2) + random.Below(3);
            double[] observed = [.. data.Column(j).Where(double.IsFinite)];
            double[] cuts =
            [
                .. Enumerable
                    .Range(1, categories - 1)
                    .Select(k => observed.Quantile((k + 0.6 * random.Uniform() - 0.3) / categories)),
            ];
            data.SetColumn(j, data.Column(j).Select(x => double.IsNaN(x) ? x : cuts.Count(cut => x > cut)).ToArray());
        }
        return model with
        {
            Data = data.Ours(),
            Ordered = ordered,
            GroupEqual = hasGroups ? Any(EqualOfOrdered) : null,
            Estimator = Any<string>(["wlsmv", "wlsmv", "ulsmv"]),
        };
    }

    /// <summary>Null unless the fit is ok.</summary>
    private static Dictionary<Term, Estimate> FitOf(DrawnModel model, Scratch scratch)
    {
        static string[] Flag(string name, IReadOnlyList<string> values) =>
            values?.Count > 0 ? [name, string.Join(',', values)] : [];
        Outputs outputs = Scratch.Sim([
            "fit",
            scratch.Write("data.csv", model.Csv),
            "--model",
            scratch.Write("model.lav", model.Syntax),
            "--method",
            model.Estimator,
            .. Flag("--group", model.GroupEqual is null ? null : ["g"]),
            .. Flag("--group-equal", model.GroupEqual),
            .. Flag("--ordered", model.Ordered),
            "--fit-measures",
            "--standardized",
            "--format",
            "csv",
        ]);
        var rows = outputs.Csv;
        double Value(Dictionary<string, string> row, string column) =>
            row[column] == "" ? double.NaN : row.Number(column);
        return rows.Count > 0 && rows[0]["status"] == "ok"
            ? rows.ToDictionary(
                row => Term.Parse(row["term"]),
                row => new Estimate(Value(row, "estimate"), Value(row, "se"))
            )
            : null;
    }

    private static IEnumerable<string> Differences(
        DrawnModel model,
        Dictionary<Term, Estimate> all,
        LavaanAnswer answer
    )
    {
        foreach (
            (string text, Estimate theirs) in answer.Estimates.Append(new("chisq", new Estimate(answer.Criterion)))
        )
        {
            Estimate ours = all[Term.Parse(text)];
            double allowed =
                ours.Se > 1e-6 ? Tolerance * ours.Se : IndexTolerance * Math.Max(1, Math.Abs(theirs.Value));

            // A factor that is scaled by its variance has either sign.
            if (
                !(Math.Abs(Math.Abs(ours.Value) - Math.Abs(theirs.Value)) <= allowed)
                || Math.Abs(ours.Se - theirs.Se) > allowed
            )
            {
                yield return $"{LavaanAnswer.NameOf(model)} ({model.Family}, {model.Estimator}) {text}: {ours.Value:G6} ({ours.Se:G6}) against {theirs.Value:G6} ({theirs.Se:G6})";
            }
        }
    }
}
