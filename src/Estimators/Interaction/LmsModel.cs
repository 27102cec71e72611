using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Interaction;

/// <summary>
/// The model Y = g0 + g1 X + g2 Z + g3 X Z + zeta, with simple indicators. Its natural parameters are these eight
/// structural ones, and then the loading, intercept and unique variance of each observed variable.
/// </summary>
internal sealed class LmsModel
{
    public const int VarX = 0,
        CovXZ = 1,
        VarZ = 2,
        G0 = 3,
        G1 = 4,
        G2 = 5,
        G3 = 6,
        Psi = 7;

    /// <summary>In <see cref="FactorOf"/>: the outcome is observed, and this variable is it.</summary>
    public const int Outcome = 3;

    public LmsModel(ParameterTable table, int nodes)
    {
        var interaction = new LatentInteraction(table, "lms");
        (string x, string z, string y) = (interaction.First, interaction.Second, interaction.Term.Left);
        string[] factors = [x, z, y];
        interaction.Refuse(
            table.Parameters.Where(p => p.Kind == TermKind.Loading && !factors.Contains(p.Left)),
            "a factor besides the two of the interaction and the outcome"
        );
        interaction.RefuseUnlessSimple([y]);
        Dictionary<string, int> positions = new()
        {
            [$"{x}~~{x}"] = VarX,
            [Term.Covariance(x, z).Canonical] = CovXZ,
            [$"{z}~~{z}"] = VarZ,
            [$"{y}~1"] = G0,
            [$"{y}~{x}"] = G1,
            [$"{y}~{z}"] = G2,
            [$"{y}~{x}:{z}"] = G3,
            [$"{y}~~{y}"] = Psi,
        };
        FactorOf =
        [
            .. table.Observed.Select(name =>
                name == y
                    ? Outcome
                    : Array.FindIndex(factors, factor => interaction.LoadingsOf(factor).Any(p => p.Right == name))
            ),
        ];
        foreach (
            (int j, string name) in table
                .Observed.Index()
                .Where(variable => FactorOf[variable.Index] is >= 0 and not Outcome)
        )
        {
            (positions[$"{factors[FactorOf[j]]}=~{name}"], positions[$"{name}~1"], positions[$"{name}~~{name}"]) = (
                Loading(j),
                Intercept(j),
                Unique(j)
            );
        }
        int PositionOf(Parameter p) => positions.GetValueOrDefault(p.Term.Canonical, -1);
        interaction.Refuse(
            table.Parameters.Where(p => PositionOf(p) < 0 && (p.Fixed != 0 || p.IsPath)),
            "a term outside the measurement of the three variables and their one regression"
        );
        interaction.Refuse(
            table.Parameters.Where(p => p.IsVariance && p.Fixed <= 0 && table.Observed.Contains(p.Left)),
            "an indicator without error, such as a factor's only one,"
        );

        var substitution = new Substitution(table);
        (FreeCount, Outputs, Table) = (substitution.FreeCount, substitution.Outputs, table);
        Natural = [.. Enumerable.Repeat(Expression.Zero, Loading(FactorOf.Length))];
        foreach (
            (Parameter p, Expression value) in table
                .Parameters.Zip(substitution.Values)
                .Where(pair => PositionOf(pair.First) >= 0)
        )
        {
            Natural[PositionOf(p)] = value;
        }
        Slopes = Slope.Of(Natural);
        Linear = new SemModel(
            new ParameterTable(
                table.Syntax with
                {
                    Parameters =
                    [
                        .. table.Parameters.Where(p => !p.IsInteraction).Select(p => p with { Freed = true }),
                    ],
                    Constraints = [],
                    Definitions = [],
                }
            )
        );
        Linear = table.Syntax.Constraints.Count == 0 ? Identification.Checked(Linear) : Linear;
        StartFrom =
        [
            .. Enumerable
                .Range(0, FreeCount)
                .Select(free =>
                    table.Parameters[substitution.Values.ToList().FindIndex(value => (value as Symbol)?.Index == free)]
                )
                .Select(p =>
                    (Linear.Table.Parameters.ToList().FindIndex(other => other.Identity == p.Identity), p.Start ?? 0)
                ),
        ];
        Nodes = [.. GaussHermite.Rule(nodes).Select(node => (node.Node, Math.Log(node.Weight)))];
    }

    public ParameterTable Table { get; }

    public int FreeCount { get; }

    public Output[] Outputs { get; }

    /// <summary>For each observed variable: 0 if it measures X, 1 for Z, 2 for Y, or <see cref="Outcome"/>.</summary>
    public int[] FactorOf { get; }

    public Expression[] Natural { get; }

    public Slope[] Slopes { get; }

    /// <summary>The model without the interaction, for starting values.</summary>
    public SemModel Linear { get; }

    /// <summary>For each free parameter, its slot in the linear model or, where it has none, a value.</summary>
    public (int Slot, double Otherwise)[] StartFrom { get; }

    public (double Node, double LogWeight)[] Nodes { get; }

    public static int Loading(int variable) => Psi + 1 + 3 * variable;

    public static int Intercept(int variable) => Loading(variable) + 1;

    public static int Unique(int variable) => Loading(variable) + 2;
}
