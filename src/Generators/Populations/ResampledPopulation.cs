using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>The complete rows of a data set, drawn with replacement. Their own moments are the population's.</summary>
internal sealed class ResampledPopulation(IReadOnlyList<string> variables, Matrix rows) : IPopulation
{
    private readonly double[][] sorted =
    [
        .. variables.Select((_, j) => Enumerable.Range(0, rows.Rows).Select(i => rows[i, j]).Order().ToArray()),
    ];

    private (int Lowest, int Highest)?[]? categories;

    public IReadOnlyList<string> Variables => variables;

    public Matrix Rows => rows;

    public Moments Moments { get; } = Moments.Of(rows, new Workspace());

    public double LargestCovariance(int first, bool firstReversed, int second, bool secondReversed)
    {
        IEnumerable<double> Deviations(int j, bool isReversed) =>
            sorted[j].Select(value => (isReversed ? -1 : 1) * (value - Moments.Mean[0, j])).Order();
        return Deviations(first, firstReversed).Zip(Deviations(second, secondReversed), (a, b) => a * b).Average();
    }

    /// <summary>Those of a variable that has every whole number of a short range.</summary>
    public (int Lowest, int Highest)? CategoriesOf(int variable) =>
        (categories ??= Array.ConvertAll(sorted, CategoriesIn))[variable];

    private static (int Lowest, int Highest)? CategoriesIn(double[] sorted)
    {
        double[] values = [.. sorted.Distinct().Take(Limits.Categories + 1)];
        bool areCategories =
            values.Length <= Limits.Categories && values.Index().All(each => each.Item == (int)values[0] + each.Index);
        return areCategories ? ((int)values[0], (int)values[^1]) : null;
    }

    /// <summary>The scales of all rows.</summary>
    public Matrix ScoresOf(Scoring scoring, int[] itemColumns)
    {
        var items = new Matrix(rows.Rows, itemColumns.Length);
        for (int i = 0; i < rows.Rows; i++)
        {
            Array.ConvertAll(itemColumns, column => rows[i, column]).CopyTo(items.Row(i));
        }

        return scoring.Score(items, fewestAnswers: null, new Workspace());
    }

    public Draw Draw(int cases, RandomStream random, Workspace workspace)
    {
        Matrix values = workspace.Matrix(cases, variables.Count);
        for (int i = 0; i < cases; i++)
        {
            rows.Row(random.Below(rows.Rows)).CopyTo(values.Row(i));
        }

        return Populations.Draw.Standardized(values, Moments, workspace);
    }
}
