using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>
/// Groups of fixed sizes, each from a population of its own. A last variable holds the group, numbered from 1. Standard
/// scores are those within the groups.
/// </summary>
internal sealed class GroupedPopulation : IPopulation
{
    public GroupedPopulation(IReadOnlyList<IPopulation> parts, CaseGroups groups, string variable)
    {
        Parts = parts;
        Groups = groups;
        Variables = [.. parts[0].Variables, variable];
        Moments = OfMixture();
    }

    public IReadOnlyList<IPopulation> Parts { get; }

    public CaseGroups Groups { get; }

    public IReadOnlyList<string> Variables { get; }

    /// <summary>Of all groups together.</summary>
    public Moments Moments { get; }

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cases, Groups.Sizes.Sum());
        var all = new Draw(workspace.Matrix(cases, Variables.Count), workspace.Matrix(cases, Variables.Count));
        int row = 0;
        for (int group = 0; group < Parts.Count; group++)
        {
            using Workspace.Mark scope = workspace.Scope();
            Draw own = Parts[group].Draw(Groups.Sizes[group], random, workspace);
            for (int i = 0; i < own.Values.Rows; i++)
            {
                own.Values.Row(i).CopyTo(all.Values.Row(row));
                own.Standard.Row(i).CopyTo(all.Standard.Row(row));
                all.Values[row, Variables.Count - 1] = group + 1;
                row++;
            }
        }
        return all;
    }

    /// <summary>The mean of the covariances, plus the covariances of the means.</summary>
    private Moments OfMixture()
    {
        int size = Variables.Count;
        Moments mixture = Moments.Zero(size);
        var means = new Matrix(Parts.Count, size);
        double ShareOf(int group) => (double)Groups.Sizes[group] / Groups.Sizes.Sum();
        for (int group = 0; group < Parts.Count; group++)
        {
            Moments own = Parts[group].Moments;
            own.Mean.Row(0).CopyTo(means.Row(group));
            means[group, size - 1] = group + 1;
            Vectors.AddScaled(mixture.Mean.Vectors(0), ShareOf(group), means.Vectors(group));
            for (int j = 0; j < own.Size; j++)
            {
                Vectors.AddScaled(mixture.Covariance.Row(j)[..own.Size], ShareOf(group), own.Covariance.Row(j));
            }
        }
        for (int group = 0; group < Parts.Count; group++)
        {
            Vectors.AddScaled(means.Vectors(group), -1, mixture.Mean.Vectors(0));
            Products.AddCrossProduct(ShareOf(group), means.Slice(group, 1), mixture.Covariance);
        }
        return mixture;
    }
}
