using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Scaling;

/// <summary>Cronbach's alpha and Loevinger's H of each scale, and the Mokken scales of all their items.</summary>
internal sealed class ScaleAnalysis : ICompleteAnalysis
{
    public const string Alpha = "alpha";
    public const string H = "H";
    public const string Cluster = "cluster";

    private readonly Analysis analysis;

    public ScaleAnalysis(Analysis analysis)
    {
        analysis.RefuseGroups("the statistics of scales");
        this.analysis = analysis;
        foreach (Scale scale in analysis.Scales)
        {
            if (scale.Items.Count < 2 || scale.Items.Any(item => item.Sign != analysis.Keys[PositionOf(item)]))
            {
                throw scale.Place.Fault(
                    $"for alpha and H, '{scale.Name}' needs at least two items, each keyed as in every other scale."
                );
            }
        }
        ScaleRules rules = analysis.ScaleRules;
        Coefficients = [.. rules.Alpha ? OfEachScale(Alpha) : [], .. rules.H ? OfEachScale(H) : []];
        List<Term> terms = [.. Coefficients.Select(coefficient => coefficient.Term)];
        if (rules.Clusters)
        {
            ClusterTerms = [.. analysis.ScoredItems.Select(item => Term.Indexed(Cluster, analysis.Items[item]))];
            terms.AddRange(ClusterTerms);
        }
        if (rules.Clusters && rules.ComparesWithOriginal)
        {
            terms.Add(ClassError);
        }
        Terms = new TermList(terms);
    }

    /// <summary>The number of items in another Mokken scale than in the data before deletion.</summary>
    public static Term ClassError { get; } = Term.Named("class_error");

    public ScaleCoefficient[] Coefficients { get; }

    /// <summary>One for each item that is not auxiliary.</summary>
    public Term[] ClusterTerms { get; } = [];

    public TermList Terms { get; }

    public TermList PooledTerms => Terms;

    public Fit Analyse(Matrix items, Sample sample, IReadOnlyList<int>? sizes = null)
    {
        var pool = new ScalePool(this, sample);
        pool.Add(items);
        return pool.Finish();
    }

    public IImputationPool StartPool(Sample sample, PoolingRules rules) => new ScalePool(this, sample);

    private int PositionOf(ScaleItem item) => analysis.Items.IndexOf(item.Name);

    private IEnumerable<ScaleCoefficient> OfEachScale(string name) =>
        analysis.Scales.Select(scale => new ScaleCoefficient(
            Term.Indexed(name, scale.Name),
            [.. scale.Items.Select(PositionOf)],
            [.. scale.Items.Select(item => item.Weight)]
        ));
}
