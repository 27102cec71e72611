using Sim.Models.Sem;
using Sim.Models.Syntax;

namespace Sim.Estimators.Interaction;

/// <summary>
/// The model Y = g0 + g1 X + g2 Z + g3 X Z + zeta, with simple indicators. Its natural parameters are these eight
/// structural ones, and then the loading, intercept and unique variance of each observed variable.
/// </summary>
internal sealed class LmsModel
{
    public const int VarX = 0;
    public const int CovXZ = 1;
    public const int VarZ = 2;
    public const int G0 = 3;
    public const int G1 = 4;
    public const int G2 = 5;
    public const int G3 = 6;
    public const int Psi = 7;

    /// <summary>In <see cref="FactorOf"/>: the outcome is observed, and this variable is it.</summary>
    public const int Outcome = 3;

    public LmsModel(ParameterTable table)
    {
        Table = table;
        var interaction = new LatentInteraction(table, "lms");
        string outcome = interaction.Slope.Left;
        string[] factors = [interaction.First, interaction.Second, outcome];
        interaction.Refuse(
            p => p.Kind == TermKind.Loading && !factors.Contains(p.Left),
            "a factor besides the two of the interaction and the outcome"
        );
        interaction.RefuseUnlessSimple([outcome]);
        int MeasuredBy(string name) =>
            Array.FindIndex(factors, factor => interaction.LoadingsOf(factor).Any(p => p.Right == name));
        FactorOf = [.. table.Observed.Select(name => name == outcome ? Outcome : MeasuredBy(name))];

        Dictionary<Term, int> positions = NaturalPositions(factors);
        interaction.Refuse(
            p => !positions.ContainsKey(p.Term) && (p.Fixed != 0 || p.IsPath),
            "a term outside the measurement of the three variables and their one regression"
        );
        interaction.Refuse(
            p => p.IsVariance && p.Fixed <= 0 && table.Observed.Contains(p.Left),
            "an indicator without error, such as a factor's only one,"
        );

        var substitution = new Substitution(table);
        substitution.RefuseRestrictions("lms");
        FreeCount = substitution.FreeCount;
        Outputs = substitution.Outputs;
        Natural = [.. Enumerable.Repeat(Expression.Zero, Loading(FactorOf.Length))];
        foreach ((Parameter parameter, Expression value) in table.Parameters.Zip(substitution.Values))
        {
            if (positions.TryGetValue(parameter.Term, out int position))
            {
                Natural[position] = value;
            }
        }
        FirstDerivatives = FirstDerivative.Of(Natural);
        Linear = WithoutInteraction(table);
        StartFrom = [.. Enumerable.Range(0, FreeCount).Select(free => StartOf(free, substitution))];
        Paths = [.. table.Parameters.Zip(substitution.Values).Where(IsFreePath).Select(pair => pair.Second)];
    }

    public ParameterTable Table { get; }

    public int FreeCount { get; }

    public Output[] Outputs { get; }

    /// <summary>For each observed variable: 0 if it measures X, 1 for Z, 2 for Y, or <see cref="Outcome"/>.</summary>
    public int[] FactorOf { get; }

    public Expression[] Natural { get; }

    public FirstDerivative[] FirstDerivatives { get; }

    /// <summary>The model without the interaction, for starting values.</summary>
    public SemModel Linear { get; }

    /// <summary>The starting value of each free parameter, in terms of those of the linear model.</summary>
    public Expression[] StartFrom { get; }

    /// <summary>The loadings and slopes that are not fixed.</summary>
    public Expression[] Paths { get; }

    public static int Loading(int variable) => Psi + 1 + 3 * variable;

    public static int Intercept(int variable) => Loading(variable) + 1;

    public static int Unique(int variable) => Loading(variable) + 2;

    private static bool IsFreePath((Parameter Parameter, Expression Value) pair) =>
        pair.Parameter.IsPath && pair.Value is not Constant;

    /// <summary>It drops the constraints too, so only without any does its identification tell.</summary>
    private static SemModel WithoutInteraction(ParameterTable table)
    {
        Parameter[] linear = [.. table.Parameters.Where(p => !p.IsInteraction).Select(p => p with { Freed = true })];
        var model = new SemModel(
            new ParameterTable(table.Syntax with { Parameters = linear, Constraints = [], Definitions = [] })
        );
        return table.Syntax.Constraints.Count == 0 ? Identification.Checked(model) : model;
    }

    private Dictionary<Term, int> NaturalPositions(string[] factors)
    {
        string x = factors[0];
        string z = factors[1];
        string y = factors[2];
        Dictionary<Term, int> positions = new()
        {
            [Term.Variance(x)] = VarX,
            [Term.Covariance(x, z)] = CovXZ,
            [Term.Variance(z)] = VarZ,
            [Term.Intercept(y)] = G0,
            [Term.Regression(y, x)] = G1,
            [Term.Regression(y, z)] = G2,
            [Term.Regression(y, $"{x}:{z}")] = G3,
            [Term.Variance(y)] = Psi,
        };
        foreach ((int j, string name) in Table.Observed.Index())
        {
            if (FactorOf[j] is >= 0 and not Outcome)
            {
                positions[Term.Loading(factors[FactorOf[j]], name)] = Loading(j);
                positions[Term.Intercept(name)] = Intercept(j);
                positions[Term.Variance(name)] = Unique(j);
            }
        }
        return positions;
    }

    private Expression StartOf(int free, Substitution substitution)
    {
        int own = substitution.Values.ToList().FindIndex(value => (value as Symbol)?.Index == free);
        Parameter parameter = Table.Parameters[own];
        int slot = Linear.Table.Parameters.ToList().FindIndex(other => other.Identity == parameter.Identity);
        return slot >= 0 ? Linear.Slots[slot].Value : parameter.Start ?? 0;
    }
}
