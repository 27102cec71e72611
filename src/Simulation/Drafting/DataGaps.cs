using MathNet.Numerics.LinearAlgebra;
using Sim.Generators.Populations;
using Sim.Models;
using Sim.Models.Data;
using Sim.Numerics;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Matrix = Sim.Numerics.Matrix;

namespace Sim.Simulation.Drafting;

/// <summary>Where a user's data have gaps, and on what those depend.</summary>
internal sealed class DataGaps
{
    private const int Frequent = 10;

    private readonly IReadOnlyList<string> names;
    private readonly Dense scores;

    public DataGaps(CompletedCases cases)
    {
        DataSet data = cases.Observed;
        var workspace = new Workspace();
        Matrix completed = cases.Completed.Values;
        names = data.Names;
        scores = Dense.Build.DenseOfArray(
            Draw.Standardized(completed, Moments.Of(completed, workspace), workspace).Standard.ToArray()
        );
        Variables = [.. Enumerable.Range(0, names.Count)];
        OfCase =
        [
            .. Enumerable.Range(0, data.Rows).Select(i => Array.FindAll(Variables, j => double.IsNaN(data[i, j]))),
        ];
        Complete = [.. Variables.Except(OfCase.SelectMany(own => own))];
        Patterns =
        [
            .. CasesWhere(own => own.Length > 0)
                .GroupBy(i => string.Join(',', OfCase[i]), (_, rows) => rows.ToArray())
                .OrderByDescending(rows => rows.Length),
        ];
    }

    public int[] Variables { get; }

    /// <summary>The variables that no case lacks.</summary>
    public int[] Complete { get; }

    /// <summary>The variables that each case lacks.</summary>
    public int[][] OfCase { get; }

    /// <summary>The cases of each pattern of gaps, the commonest first.</summary>
    public int[][] Patterns { get; }

    public double IncompleteShare => ShareOf(Patterns.SelectMany(cases => cases));

    public static bool IsRare(int[] pattern) => pattern.Length < Frequent;

    public int[] CasesWhere(Func<int[], bool> lacks) =>
        [.. Enumerable.Range(0, OfCase.Length).Where(i => lacks(OfCase[i]))];

    public double ShareOf(IEnumerable<int> cases) => (double)cases.Count() / OfCase.Length;

    /// <summary>Of being among some cases, in all completed copies.</summary>
    public Dependence DependenceOf(IEnumerable<int> cases, int[] candidates, double rate)
    {
        HashSet<int> chosen = [.. cases];
        return Dependence.Of(scores, [.. OfCase.Select((_, i) => chosen.Contains(i))], candidates, rate);
    }

    /// <summary>The same among the cases at risk, which have all the candidates, so that one copy serves.</summary>
    public Dependence DependenceAmong(int[] atRisk, int[] cases, int[] candidates)
    {
        HashSet<int> chosen = [.. cases];
        Dense own = Dense.Build.DenseOfRowVectors(atRisk.Select(i => scores.Row(i)));
        own -= CreateVector.Dense(own.RowCount, 1.0 / own.RowCount).OuterProduct(own.ColumnSums());
        return Dependence.Of(
            own,
            Array.ConvertAll(atRisk, chosen.Contains),
            candidates,
            (double)cases.Length / atRisk.Length
        );
    }

    public string NamesOf(int[] items) => YamlWords.List(items.Select(item => names[item]));

    public string FormulaOf(IEnumerable<(int Variable, double Weight)> weights, double factor)
    {
        string TermOf((int Variable, double Weight) each) =>
            $"{(each.Weight < 0 ? "-" : "+")} {YamlWords.Slope(factor * Math.Abs(each.Weight))}*z({YamlWords.Name(names[each.Variable])})";
        string sum = string.Join(' ', weights.Select(TermOf));
        return YamlWords.Text(sum[0] == '+' ? sum[2..] : "-" + sum[2..]);
    }
}
