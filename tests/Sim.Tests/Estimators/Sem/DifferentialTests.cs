using System.Globalization;
using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Xunit.Abstractions;

namespace Sim.Tests.Estimators.Sem;

/// <summary>
/// Drawn models, fitted by Sim and by lavaan. SIM_TEST_MODELS and SIM_TEST_SEED choose how many and which, and
/// SIM_TEST_ANSWERS names a folder that keeps lavaan's answers for the next run.
/// </summary>
public class DifferentialTests(ITestOutputHelper output)
{
    [RFact(drawsModels: true)]
    public void SimReachesLavaansLikelihoodAndMarksNoWorseFitOk()
    {
        using var scratch = new Scratch();
        int seed = Setting("SIM_TEST_SEED", 1);
        int count = Setting("SIM_TEST_MODELS", 8);
        DrawnModel[] models = [.. Enumerable.Range(0, count).Select(number => ModelFamilies.Draw(seed, number))];
        string folder = Environment.GetEnvironmentVariable("SIM_TEST_ANSWERS") ?? scratch.Folder;
        LavaanAnswer[] answers = LavaanAnswer.Of(models, folder);
        PairedFit[] all = [.. models.Select((model, i) => new PairedFit(i, model, PairedFit.FitOf(model), answers[i]))];

        PairedFit[] claimed = [.. all.Where(each => each.Theirs.HasConverged)];
        PairedFit[] converged = [.. claimed.Where(each => each.LavaanKeepsEqualities())];
        PairedFit[] same = [.. converged.Where(each => each.IsSameOptimum)];
        PairedFit[] proper = [.. same.Where(each => each.Ours.Outcome.IsOk)];
        PairedFit[] withErrors = [.. proper.Where(each => each.HasComparableErrors)];
        output.WriteLine(
            $"Of {count}, lavaan converges in {claimed.Length}, with its equalities kept in {converged.Length}."
        );
        output.WriteLine($"Sim converges in {all.Count(each => !each.Ours.Outcome.Has(Problems.Nonconverged))}.");
        output.WriteLine($"Sim's likelihood is better in {converged.Count(each => each.IsBetter)}.");
        output.WriteLine($"The optimum is the same in {same.Length}, and ok in {proper.Length} of these.");
        output.WriteLine($"Standard errors are compared in {withErrors.Length}.");
        PairedFit[] missed = Listed("Not as good", converged.Where(each => !each.IsAsGood));
        PairedFit[] otherDf = Listed(
            "Other df",
            same.Where(each => Math.Abs(each.Ours[Term.Df].Value - each.Theirs.Df) > 0)
        );
        PairedFit[] otherVerdict = Listed(
            "Other admissibility",
            same.Where(each => each.IsAdmissible != each.Theirs.IsAdmissible)
        );
        PairedFit[] otherEstimates = Listed("Other estimates", proper.Where(each => !each.EstimatesAgree));
        PairedFit[] otherErrors = Listed(
            "Other standard errors",
            withErrors.Where(each => !each.HasActiveBound && !each.ErrorsAgree)
        );
        Listed("Without a solution or its errors", all.Where(each => !each.Ours.Outcome.IsOk && each.IsAdmissible));

        Assert.NotEmpty(withErrors);
        Assert.True(missed.Length <= 0.005 * converged.Length);
        Assert.DoesNotContain(missed, each => each.Ours.Outcome.IsOk);
        Assert.Empty(otherDf);
        Assert.DoesNotContain(otherVerdict, each => each.IsAdmissible);
        Assert.Empty(otherEstimates);
        Assert.Empty(otherErrors);
    }

    internal static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is string text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : otherwise;

    private PairedFit[] Listed(string title, IEnumerable<PairedFit> comparisons)
    {
        PairedFit[] listed = [.. comparisons];
        output.WriteLine(string.Join("\n  ", [$"{title}: {listed.Length}", .. listed.Select(each => each.ToString())]));
        return listed;
    }
}
