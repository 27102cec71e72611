using Sim.Numerics;

namespace Sim.Tests.Estimators.Sem;

/// <summary>A model in lavaan's syntax, with data for it. Missing values are NaN.</summary>
internal sealed record DrawnModel(string Family, string Syntax, IReadOnlyList<string> Columns, Matrix Data)
{
    public bool IsComplete => !double.IsNaN(Vectors.Dot(Data, Data));

    public string Csv =>
        string.Join('\n', [string.Join(',', Columns), .. Enumerable.Range(0, Data.Rows).Select(Line), ""]);

    private string Line(int row) =>
        string.Join(
            ',',
            Data.Row(row).ToArray().Select(x => double.IsNaN(x) ? "NA" : FormattableString.Invariant($"{x:R}"))
        );
}
