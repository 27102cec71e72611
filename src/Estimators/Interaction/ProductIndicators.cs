using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Interaction;

/// <summary>
/// <c>cpi</c>, <c>gapi</c> and <c>upi</c> with FIML (Cham et al., 2017): centre the indicators at their saturated FIML means,
/// multiply them in pairs, and fit the linear model by normal FIML. The centring is treated as known.
/// </summary>
internal sealed class ProductIndicators : IMethod
{
    private readonly MaximumLikelihood likelihood;
    private readonly EmRule em;

    /// <summary>For each variable of the linear model, the one or two scores that it is made from.</summary>
    private readonly (int First, int Second)[] sources;
    private readonly int[] centred;

    public ProductIndicators(Analysis analysis, string id, ProductConstraints level, EmRule em)
    {
        var model = new ProductModel(new LatentInteraction(analysis.RequiredModel, id), level);
        IReadOnlyList<string> scores = analysis.RequiredModel.Observed;
        SaturatedInformation.CheckSize(model.Table.Observed.Count, model.Table.Syntax.Place);
        (likelihood, this.em) = (
            new MaximumLikelihood(
                Identification.Checked(new SemModel(model.Table)),
                analysis.Rules,
                Information.Observed
            ),
            em
        );
        Dictionary<string, (int, int)> products = model.Pairs.ToDictionary(
            pair => $"{pair.First}*{pair.Second}",
            pair => (scores.IndexOf(pair.First), scores.IndexOf(pair.Second))
        );
        sources =
        [
            .. model.Table.Observed.Select(name => products.GetValueOrDefault(name, (scores.IndexOf(name), -1))),
        ];
        centred = [.. products.Values.SelectMany(pair => (int[])[pair.Item1, pair.Item2])];
        Terms = TermList.Parse(likelihood.Terms.Select(term => term.Text.Replace('*', ':')));
    }

    public TermList Terms { get; }

    public Fit Apply(Sample sample, RandomStream random)
    {
        Saturated centring = LatentInteraction.SaturatedOf(sample, em).Estimates;
        Fit linear = centring.Outcome.IsOk
            ? likelihood.FitIncomplete(
                sample.Shared((em, typeof(ProductIndicators)), () =>
                    SaturatedFit.Of(WithProducts(sample, centring.Moments.Mean), em, sample.Kept)
                ),
                sample.Scratch
            )
            : new Fit(Terms, centring.Outcome);
        var fit = new Fit(Terms, linear.Outcome) { Cases = linear.Cases };
        linear.Estimates.CopyTo(fit.Estimates, 0);
        return fit;
    }

    private Matrix WithProducts(Sample sample, Matrix means)
    {
        Matrix scores = sample.Scores,
            data = sample.Scratch.Matrix(scores.Rows, sources.Length);
        Span<double> centre = sample.Scratch.Doubles(scores.Columns);
        foreach (int j in centred)
        {
            centre[j] = means[0, j];
        }
        for (int i = 0; i < scores.Rows; i++)
        {
            Span<double> from = scores.Row(i),
                to = data.Row(i);
            for (int j = 0; j < to.Length; j++)
            {
                (int first, int second) = sources[j];
                to[j] = (from[first] - centre[first]) * (second < 0 ? 1 : from[second] - centre[second]);
            }
        }
        return data;
    }
}
