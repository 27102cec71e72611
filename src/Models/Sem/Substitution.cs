using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>
/// Writes every parameter as a function of the free ones. Each constraint is solved for one label and substituted,
/// so the search is unconstrained and its Hessian includes the curvature of the constraints.
/// </summary>
internal sealed class Substitution
{
    private const double Rounding = 1e-12;

    /// <summary>What each label, or each parameter without one, stands for so far.</summary>
    private readonly Dictionary<string, Expression> meanings = [];

    /// <summary>The names that an expression can use.</summary>
    private readonly List<string> labels;

    public Substitution(ParameterTable table)
    {
        labels = [.. table.Parameters.Select(p => p.Label).OfType<string>()];
        foreach (IGrouping<string, Parameter> sharing in table.Parameters.GroupBy(NameOf))
        {
            meanings[sharing.Key] = MeaningOf(sharing);
        }
        Parameter[] estimated = [.. table.Parameters.Where(p => meanings[NameOf(p)] is not Constant)];
        foreach (Definition definition in table.Syntax.Definitions)
        {
            Define(definition);
        }
        foreach (Constraint constraint in table.Syntax.Constraints)
        {
            Impose(constraint);
        }

        Dictionary<string, Symbol> free = table
            .Parameters.Select(NameOf)
            .Distinct()
            .Where(name => meanings[name] == new Symbol(name))
            .Select((name, index) => new Symbol(name, index))
            .ToDictionary(symbol => symbol.Name);
        Expression Compile(string name) => meanings[name].Replace(symbol => free[symbol.Name]);

        FreeCount = free.Count;
        Values = [.. table.Parameters.Select(NameOf).Select(Compile)];
        Outputs =
        [
            .. estimated.Select(p => new Output(p.Term, Compile(NameOf(p)))),
            .. table.Syntax.Definitions.Select(defined => new Output(Term.Named(defined.Name), Compile(defined.Name))),
        ];
    }

    public int FreeCount { get; }

    /// <summary>For each parameter of the table, its value in terms of the free parameters.</summary>
    public IReadOnlyList<Expression> Values { get; }

    /// <summary>The parameters that are not fixed, themselves or through their label, then the defined ones.</summary>
    public Output[] Outputs { get; }

    private static string NameOf(Parameter parameter) => parameter.Label ?? parameter.Term.Text;

    private static Expression MeaningOf(IGrouping<string, Parameter> sharing)
    {
        double[] values = [.. sharing.Select(p => p.Fixed).OfType<double>().Distinct()];
        if (values.Length > 1)
        {
            throw sharing
                .Last()
                .Place.Fault($"the parameters labelled '{sharing.Key}' are fixed to different values. Use two labels.");
        }
        return values.Length == 0 ? new Symbol(sharing.Key) : values[0];
    }

    private void Define(Definition definition)
    {
        (string name, Expression value, Place place) = definition;
        if (Term.Named(name).IsStatistic || !meanings.TryAdd(name, Resolve(value, place)))
        {
            throw place.Fault($"the name '{name}' is already taken. Choose another.");
        }
        labels.Add(name);
    }

    private Expression Resolve(Expression expression, Place place)
    {
        Expression Meaning(Symbol symbol) => meanings[labels[labels.Find(symbol.Name, place, "label")]];
        return ExpressionParser.Checked(expression.Replace(Meaning), place);
    }

    private void Impose(Constraint constraint)
    {
        Place place = constraint.Place;
        Expression left = Resolve(constraint.Left, place);
        Expression right = Resolve(constraint.Right, place);
        Expression gap = left - right;
        if (left == right || gap is Constant { Value: > -Rounding and < Rounding })
        {
            return;
        }
        if (gap is Constant)
        {
            throw place.Fault("this constraint cannot hold: both sides are already fixed, to different values.");
        }
        Symbol solved = gap.Symbols.FirstOrDefault(symbol => gap.Derivative(symbol) is Constant { Value: not 0 })
            ?? throw place.Fault("this constraint cannot be solved for a label. Write it as 'label == expression'.");
        bool isSolvedAlready = left == solved && !right.Symbols.Contains(solved);
        Expression value = isSolvedAlready ? right : -With(gap, solved, 0) / gap.Derivative(solved);
        foreach (string name in meanings.Keys.ToArray())
        {
            meanings[name] = ExpressionParser.Checked(With(meanings[name], solved, value), place);
        }
    }

    private static Expression With(Expression expression, Symbol replaced, Expression value) =>
        expression.Replace(symbol => symbol == replaced ? value : symbol);
}
