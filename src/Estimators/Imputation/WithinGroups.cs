using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Numerics;

namespace Sim.Estimators.Imputation;

/// <summary>Imputes each group from its own cases, so that no difference between the groups is imputed away.</summary>
internal static class WithinGroups
{
    /// <param name="sample">The data.</param>
    /// <param name="count">How many completed copies <paramref name="impute"/> hands over.</param>
    /// <param name="impute">Imputes one group.</param>
    /// <param name="completed">Takes each completed copy of all the sample's items.</param>
    public static Outcome Impute(
        Sample sample,
        int count,
        Func<Sample, Action<Matrix>, Outcome> impute,
        Action<Matrix> completed
    )
    {
        Outcome OfGroup(Sample group, Action<Matrix> take) =>
            group.Summary.Count.Contains(0)
                ? new Outcome(Problems.Singular, "an item has no observed value")
                : impute(group, take);
        if (sample.Groups.Count == 1)
        {
            return OfGroup(sample, completed);
        }

        using Workspace.Mark scope = sample.Scratch.Scope();
        Matrix[] copies =
        [
            .. Enumerable.Range(0, count).Select(_ => sample.Scratch.Matrix(sample.Items.Rows, sample.Items.Columns)),
        ];
        int firstRow = 0;
        foreach (Sample group in sample.Groups)
        {
            int taken = 0;
            void Keep(Matrix own)
            {
                own.CopyTo(copies[taken].Slice(firstRow, own.Rows));
                taken++;
            }
            if (OfGroup(group, Keep) is { IsOk: false } failure)
            {
                return failure.In(group.GroupName);
            }
            firstRow += group.Data.Rows;
        }
        Array.ForEach(copies, completed);
        return Outcome.Ok;
    }
}
