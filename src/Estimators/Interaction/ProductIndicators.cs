using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Normal;
using Sim.Estimators.Sem;
using Sim.Estimators.Statistics;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Sem;
using Sim.Numerics;

namespace Sim.Estimators.Interaction;

/// <summary>
/// <c>cpi</c>, <c>gapi</c> and <c>upi</c> with FIML (Cham et al., 2017): centre the indicators at their saturated FIML
/// means, multiply them in pairs, and fit the linear model by normal FIML. The centring is treated as known.
/// </summary>
internal sealed class ProductIndicators : IMethod
{
    private const int None = -1;

    private readonly SemEstimator estimator;
    private readonly EmRule em;

    /// <summary>For each variable of the linear model, the one or two scores that it is made from.</summary>
    private readonly (int First, int Second)[] sources;
    private readonly int[] centred;

    public ProductIndicators(Analysis analysis, string id, ProductConstraints level, EmRule em)
    {
        analysis.RefuseGroups(id);
        this.em = em;
        var products = new ProductModel(new LatentInteraction(analysis.RequiredModel, id), level);
        SaturatedInformation.CheckSize(products.Table.Observed.Count, products.Table.Syntax.Place);
        SemModel model = Identification.Checked(new SemModel(products.Table, ProductModel.ReportedAs));
        estimator = new SemEstimator(
            model,
            SemSteps.MaximumLikelihood(Information.Observed).OnIncompleteData() with
            {
                HasStandardized = false,
            },
            analysis.Rules,
            analysis.Reporting
        );

        IReadOnlyList<string> scores = analysis.RequiredModel.Observed;
        Dictionary<string, (int First, int Second)> pairs = products.Pairs.ToDictionary(
            pair => ProductModel.NameOf(pair.First, pair.Second),
            pair => (scores.IndexOf(pair.First), scores.IndexOf(pair.Second))
        );
        sources =
        [
            .. products.Table.Observed.Select(name => pairs.GetValueOrDefault(name, (scores.IndexOf(name), None))),
        ];
        centred = [.. pairs.Values.SelectMany(pair => new[] { pair.First, pair.Second })];
    }

    public TermList Terms => estimator.Terms;

    public Fit Apply(Sample sample, RandomStream random)
    {
        (Moments moments, Outcome centring) = LatentInteraction.SaturatedOf(sample, em).Estimates;
        if (!centring.IsOk)
        {
            return new Fit(Terms, centring);
        }
        SaturatedFit saturated = sample.Shared((em, typeof(ProductIndicators)), () =>
            SaturatedFit.Of(WithProducts(sample, moments.Mean), em, sample.Kept)
        );
        return estimator.Fit([new IncompleteData(saturated, sample.Scratch)], sample.Scratch, sample.Start);
    }

    private Matrix WithProducts(Sample sample, Matrix means)
    {
        Matrix scores = sample.Scores;
        Span<double> centre = sample.Scratch.Doubles(scores.Columns);
        foreach (int j in centred)
        {
            centre[j] = means[0, j];
        }
        Matrix data = sample.Kept.Matrix(scores.Rows, sources.Length);
        for (int i = 0; i < scores.Rows; i++)
        {
            Span<double> from = scores.Row(i);
            Span<double> to = data.Row(i);
            for (int j = 0; j < to.Length; j++)
            {
                (int first, int second) = sources[j];
                double partner = second == None ? 1 : from[second] - centre[second];
                to[j] = (from[first] - centre[first]) * partner;
            }
        }
        return data;
    }
}
