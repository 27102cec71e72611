using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Numerics;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Kinds;

/// <summary>The keys that give the covariances of a population's variables or traits.</summary>
internal static class CovarianceKeys
{
    private const double Rounding = 1e-9;

    public static Key Correlations { get; } =
        new("correlations", "Blocks of equal correlations, of which later ones override earlier ones; the rest are 0.")
        {
            Keys =
            [
                new("within", "Variables that all correlate r."),
                new("between", "Two sets of variables: each of one correlates r with each of the other."),
                new("r", "The correlation."),
            ],
        };

    public static Key Given { get; } =
        new(
            "covariance",
            "In place of 'correlations' and 'variances': the matrix or its lower triangle, as a list of rows or as lines of text. "
                + "A matrix of correlations can go with 'variances'."
        );

    /// <summary>The matrix that is given, or else the blocks of correlations; with means of 0.</summary>
    public static Moments Read(Section options, string[] variables)
    {
        if (options[Given.Name] is not Node given)
        {
            return StandardMoments(options, variables);
        }

        Moments moments = MatrixOf(given, variables);
        bool isStandard = Enumerable.Range(0, variables.Length).All(j => moments.Covariance[j, j] == 1);
        return options[Correlations.Name] is not null || (options["variances"] is not null && !isStandard)
            ? throw given.Place.Fault(
                $"'{Given.Name}' gives the correlations and the variances. Remove the other key that does."
            )
            : moments;
    }

    public static Place PlaceOf(Section options) =>
        (options.Node[Given.Name] ?? options[Correlations.Name] ?? options.Node).Place;

    /// <summary>Means of 0, variances of 1, and the blocks of correlations.</summary>
    public static Moments StandardMoments(Section options, string[] variables)
    {
        var correlations = new Matrix(variables.Length, variables.Length);
        correlations.SetIdentity();
        foreach (Section block in options.Children(Correlations.Name))
        {
            IReadOnlyList<Node> sides = SidesOf(block);
            double r = block.Required("r").Number(-1, 1);
            int[] others = sides[1].PositionsIn(variables);
            foreach (int i in sides[0].PositionsIn(variables))
            {
                foreach (int j in others.Where(j => j != i))
                {
                    correlations[i, j] = r;
                    correlations[j, i] = r;
                }
            }
        }
        return new Moments(new Matrix(1, variables.Length), correlations);
    }

    /// <summary>The two sets of variables that a block correlates.</summary>
    private static IReadOnlyList<Node> SidesOf(Section block)
    {
        Node? within = block["within"];
        Node? between = block["between"];
        if (within is not null && between is null)
        {
            return [within, within];
        }
        if (within is null && between?.Items.Count == 2)
        {
            return between.Items;
        }
        throw block.Place.Fault("a block needs either 'within: x1..x4' or 'between: [x1..x4, y1..y4]'.");
    }

    private static Moments MatrixOf(Node given, string[] variables)
    {
        static IEnumerable<Node> Pieces(Node text, params char[] separators) =>
            text
                .Text.Split(separators, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(
                    (piece, k) =>
                        new ScalarNode(piece, text.Place.Down(separators is ['\n'] ? k : 0)) { Name = text.Name }
                );
        Node[] rows = [.. given is ScalarNode ? Pieces(given, '\n') : given.Items];
        double[][] values =
        [
            .. rows.Select(row =>
                (row is ScalarNode ? Pieces(row, ' ', ',', '\t') : row.Items).Select(entry => entry.Number()).ToArray()
            ),
        ];
        int size = variables.Length;
        bool isSquare = values.All(row => row.Length == size);
        if (values.Length != size || !(isSquare || values.Index().All(row => row.Item.Length == row.Index + 1)))
        {
            throw given.Place.Fault(
                $"'{Given.Name}' needs a row for each of the {size} variables: whole rows, or each up to the diagonal."
            );
        }

        Moments moments = Moments.Zero(size);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                if (isSquare && Math.Abs(values[i][j] - values[j][i]) > Rounding * Math.Abs(values[i][j]))
                {
                    throw rows[i]
                        .Place.Fault(
                            $"the two covariances of '{variables[i]}' and '{variables[j]}' differ. Correct one."
                        );
                }

                moments.Covariance.SetSymmetric(i, j, values[i][j]);
            }
        }

        return moments;
    }
}
