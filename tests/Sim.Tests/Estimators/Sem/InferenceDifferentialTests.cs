using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models;
using Sim.Models.Syntax;
using Xunit.Abstractions;

namespace Sim.Tests.Estimators.Sem;

/// <summary>
/// Drawn models by the robust and the least-squares estimators, with their indices and standardized values. It has the
/// settings of <see cref="DifferentialTests"/>.
/// </summary>
public class InferenceDifferentialTests(ITestOutputHelper output)
{
    /// <summary>Their number is prime to that of the families, so that every pair comes up.</summary>
    private static readonly string[] OfCompleteData = ["mlm", "mlmv", "mlr", "gls", "uls", "wls", "ml"];

    /// <summary>In standard errors for estimates, as a share for standard errors, and absolute for indices.</summary>
    private const double Tolerance = 0.01;

    private const double IndexTolerance = 1e-3;

    [RFact(drawsModels: true)]
    public void AtTheSameOptimumEveryTermIsLavaans()
    {
        using var scratch = new Scratch();
        int seed = DifferentialTests.Setting("SIM_TEST_SEED", 1);
        int count = DifferentialTests.Setting("SIM_TEST_MODELS", 8);
        IEnumerable<DrawnModel> drawn = Enumerable.Range(0, int.MaxValue).Select(number => Draw(seed, number));
        DrawnModel[] models = [.. drawn.Where(IsComparable).Take(count)];
        string folder = Environment.GetEnvironmentVariable("SIM_TEST_ANSWERS") ?? scratch.Folder;
        LavaanAnswer[] answers = LavaanAnswer.Of(models, folder);
        PairedFit[] all = [.. models.Select((model, i) => new PairedFit(i, model, FitOf(model), answers[i]))];

        PairedFit[] converged = [.. all.Where(each => each.Theirs.HasConverged && each.LavaanKeepsEqualities())];
        PairedFit[] ok = [.. converged.Where(each => each.Ours.Outcome.IsOk)];
        PairedFit[] worse = [.. ok.Where(each => Excess(each) > 1e-4)];
        PairedFit[] compared = [.. ok.Where(each => Math.Abs(Excess(each)) < 1e-6)];
        string[] different = [.. compared.SelectMany(each => Differences(each).Take(3))];
        output.WriteLine($"Of {count}, lavaan converges in {converged.Length}, and Sim is ok in {ok.Length} of these.");
        output.WriteLine($"Sim finds no solution in {converged.Count(each => !each.Ours.HasEstimates)} of them.");
        output.WriteLine($"Compared: {string.Join(", ", compared.CountBy(each => each.Model.Estimator))}");
        output.WriteLine($"Values: {compared.Sum(each => each.Theirs.Estimates.Count)}");
        output.WriteLine(
            string.Join('\n', [.. worse.Select(each => $"worse: {each.Number} {Excess(each)}"), .. different])
        );

        Assert.True(compared.Length >= count / 4);
        Assert.Empty(worse);
        Assert.Empty(different);
    }

    private static DrawnModel Draw(int seed, int number)
    {
        DrawnModel model = ModelFamilies.Draw(seed, number);
        string forMissing = number % 3 == 0 ? "ml" : "mlr";
        return model with
        {
            Estimator = model.IsComplete ? OfCompleteData[number % OfCompleteData.Length] : forMissing,
        };
    }

    private static Fit FitOf(DrawnModel model)
    {
        string method = model is { IsComplete: false, Estimator: "ml" } ? "fiml" : model.Estimator;
        var reporting = new Reporting { Extras = Extras.FitMeasures | Extras.Standardized };
        return Given.Fit(method, model.Syntax, new DataSet(model.Columns, model.Data), reporting);
    }

    /// <summary>Our statistic over lavaan's, relative to its size.</summary>
    private static double Excess(PairedFit pair) =>
        (pair.Ours[Term.ChiSquare].Value - pair.Theirs.Criterion) / (1 + pair.Theirs.Criterion);

    /// <summary>MLR rests on the observed information, of which lavaan leaves out the curvature of a constraint.</summary>
    private static bool IsComparable(DrawnModel model) =>
        model.HasUsualVariances
        && ((model.IsComplete && model.Estimator != "mlr") || Given.Model(model.Syntax).SecondDerivatives.Length == 0);

    /// <summary>What is scaled rests on lavaan's numerical derivatives, and so has fewer digits than the rest.</summary>
    private static double SizeOf(string term, Estimate theirs) =>
        Math.Abs(theirs.Value) / (term.EndsWith(".scaled", StringComparison.Ordinal) ? 1 : 100);

    private static IEnumerable<string> Differences(PairedFit pair)
    {
        foreach ((string text, Estimate theirs) in pair.Theirs.Estimates)
        {
            Estimate ours = pair.Ours[Term.Parse(text)];
            double allowed = ours.Se > 1e-6 ? Tolerance * ours.Se : IndexTolerance * Math.Max(1, SizeOf(text, theirs));

            // A factor that is scaled by its variance has either sign.
            bool isSame = Math.Abs(Math.Abs(ours.Value) - Math.Abs(theirs.Value)) <= allowed;
            if (!isSame || Math.Abs(ours.Se - theirs.Se) > allowed)
            {
                yield return $"{pair.Number} ({pair.Model.Family}, {pair.Model.Estimator}, {LavaanAnswer.NameOf(pair.Model)}) "
                    + $"{text}: {ours.Value:G6} ({ours.Se:G6}) against {theirs.Value:G6} ({theirs.Se:G6})";
            }
        }
    }
}
