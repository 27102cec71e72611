using Sim.Generators.Marginals;
using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>
/// Variables that are not normal, cut into categories 1, 2, ... at thresholds on their standard scores.
/// </summary>
internal sealed class CutPopulation : IPopulation
{
    private const int Batches = 200;
    private const int CasesInBatch = 10_000;

    private readonly IPopulation source;
    private readonly double[][] thresholds;
    private readonly Lazy<Moments> moments;

    public CutPopulation(IPopulation source, double[][] thresholds)
    {
        this.source = source;
        this.thresholds = thresholds;
        Responses = Responses.Of(source.Moments, thresholds);
        moments = new(() => source is CopulaPopulation copula ? Exact(copula) : Simulated());
    }

    public IReadOnlyList<string> Variables => source.Variables;

    public Responses Responses { get; }

    /// <summary>Otherwise they are those of a fixed sample.</summary>
    public bool HasExactMoments => source is CopulaPopulation;

    public Moments Moments => moments.Value;

    public Matrix? NormalCorrelations => source.NormalCorrelations;

    public string? Remark => source.Remark;

    public bool IsReshaped(int variable) => Responses.IsCut(variable) || source.IsReshaped(variable);

    public bool HasNormalScore(int variable) => source.HasNormalScore(variable);

    public (int Lowest, int Highest)? CategoriesOf(int variable) =>
        Responses.CategoriesOf(variable) ?? source.CategoriesOf(variable);

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        Draw draw = source.Draw(cases, random, workspace);
        using Workspace.Mark scope = workspace.Scope();
        Responses.Cut(Populations.Draw.Standardized(draw.Values, source.Moments, workspace).Standard, draw.Values);
        return draw;
    }

    private Moments Exact(CopulaPopulation copula)
    {
        (Marginal Marginal, string Cuts)[] kinds =
        [
            .. copula.Marginals.Zip(thresholds.Select(own => string.Join(' ', own.Select(Numbers.Exact)))),
        ];
        Dictionary<(Marginal, string), Marginal> cut = kinds
            .Index()
            .DistinctBy(each => each.Item)
            .ToDictionary(
                each => each.Item,
                each =>
                    Responses.IsCut(each.Index)
                        ? StepMarginal.Cutting(each.Item.Marginal, thresholds[each.Index])
                        : each.Item.Marginal
            );
        double SdOf(int j) => Responses.IsCut(j) ? cut[kinds[j]].Shape.Sd : Math.Sqrt(source.Moments.Covariance[j, j]);

        Moments found = Moments.Zero(kinds.Length);
        for (int j = 0; j < kinds.Length; j++)
        {
            found.Mean[0, j] = Responses.IsCut(j) ? cut[kinds[j]].Shape.Mean : source.Moments.Mean[0, j];
            found.Covariance[j, j] = SdOf(j) * SdOf(j);
            for (int k = 0; k < j; k++)
            {
                double correlation = cut[kinds[j]].Correlation(cut[kinds[k]], copula.NormalCorrelations!.Value[j, k]);
                found.Covariance.SetSymmetric(j, k, SdOf(j) * SdOf(k) > 0 ? correlation * SdOf(j) * SdOf(k) : 0);
            }
        }

        return found;
    }

    private Moments Simulated()
    {
        var workspace = new Workspace();
        RandomStream random = RandomStream.FromSeed(0);
        Moments found = Moments.Zero(Variables.Count);
        for (int batch = 0; batch < Batches; batch++)
        {
            using Workspace.Mark scope = workspace.Scope();
            Moments own = Moments.Of(Draw(CasesInBatch, random, workspace).Values, workspace);
            Vectors.AddScaled(found.Mean, 1.0 / Batches, own.Mean);
            Vectors.AddScaled(found.Covariance, CasesInBatch / (CasesInBatch - 1.0) / Batches, own.Covariance);
        }

        return found;
    }
}
