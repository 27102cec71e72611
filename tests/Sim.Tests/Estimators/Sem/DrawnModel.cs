using Sim.Numerics;

namespace Sim.Tests.Estimators.Sem;

/// <summary>A model in lavaan's syntax, with data for it. Missing values are NaN.</summary>
internal sealed record DrawnModel(string Family, string Syntax, IReadOnlyList<string> Columns, Matrix Data)
{
    /// <summary>lavaan's name for it; null for the likelihood alone, without indices.</summary>
    public string Estimator { get; init; }

    /// <summary>What is equal across the groups of the column g; null without groups.</summary>
    public IReadOnlyList<string> GroupEqual { get; init; }

    public IReadOnlyList<string> Ordered { get; init; } = [];

    /// <summary>The estimator, and on further lines whatever else lavaan is told.</summary>
    public string Method =>
        GroupEqual is null && Ordered.Count == 0
            ? Estimator
            : $"{Estimator}\n{string.Join(' ', Ordered)}\n{(GroupEqual is null ? "" : "g")}\n{string.Join(' ', GroupEqual ?? [])}";

    public bool IsComplete => !double.IsNaN(Vectors.Dot(Data, Data));

    /// <summary>lavaan's differences and generalised inverse have fixed tolerances, which suit variances near 1.</summary>
    public bool HasUsualVariances =>
        Data.Dense()
            .EnumerateColumns()
            .All(column =>
                MathNet.Numerics.Statistics.Statistics.Variance(column.Where(double.IsFinite)) is > 0.1 and < 100
            );

    public string Csv =>
        string.Join('\n', [string.Join(',', Columns), .. Enumerable.Range(0, Data.Rows).Select(Line), ""]);

    private string Line(int row) =>
        string.Join(
            ',',
            Data.Row(row).ToArray().Select(x => double.IsNaN(x) ? "NA" : FormattableString.Invariant($"{x:R}"))
        );
}
