using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>
/// Writes every parameter as a function of the free ones. Each constraint is solved for one label and substituted,
/// so the search is unconstrained and its Hessian includes the curvature of the constraints.
/// </summary>
internal sealed class Substitution
{
    private readonly Dictionary<string, Expression> meanings = [];

    public Substitution(ParameterTable table)
    {
        string[] names = [.. table.Parameters.Select(p => p.Label ?? p.Term.Text)];
        foreach (IGrouping<string, Parameter> sharing in table.Parameters.GroupBy(p => p.Label ?? p.Term.Text))
        {
            double[] values = [.. sharing.Select(p => p.Fixed).OfType<double>().Distinct()];
            meanings[sharing.Key] = values.Length switch
            {
                0 => new Symbol(sharing.Key),
                1 => values[0],
                _ => throw sharing
                    .Last()
                    .Place.Fault(
                        $"the parameters labelled '{sharing.Key}' are fixed to different values. Use two labels."
                    ),
            };
        }
        bool[] isFixed = [.. names.Select(name => meanings[name] is Constant)];
        List<string> labels = [.. table.Parameters.Select(p => p.Label).OfType<string>()];
        foreach (Definition definition in table.Syntax.Definitions)
        {
            if (
                Term.Named(definition.Name).IsStatistic
                || !meanings.TryAdd(definition.Name, Resolve(definition.Value, labels, definition.Place))
            )
            {
                throw definition.Place.Fault($"the name '{definition.Name}' is already taken. Choose another.");
            }
            labels.Add(definition.Name);
        }
        foreach (Constraint constraint in table.Syntax.Constraints)
        {
            Impose(
                Resolve(constraint.Left, labels, constraint.Place),
                Resolve(constraint.Right, labels, constraint.Place),
                constraint.Place
            );
        }
        Dictionary<string, Symbol> free = names
            .Distinct()
            .Where(name => meanings[name] == new Symbol(name))
            .Select((name, index) => new Symbol(name, index))
            .ToDictionary(symbol => symbol.Name);
        FreeCount = free.Count;
        Values = [.. names.Select(Compile)];
        Outputs =
        [
            .. table
                .Parameters.Index()
                .Where(p => !isFixed[p.Index])
                .Select(p => new Output(p.Item.Term, Values[p.Index])),
            .. table.Syntax.Definitions.Select(definition => new Output(
                Term.Named(definition.Name),
                Compile(definition.Name)
            )),
        ];

        Expression Compile(string name) => meanings[name].Replace(symbol => free[symbol.Name]);
    }

    public int FreeCount { get; }

    /// <summary>For each parameter of the table, its value in terms of the free parameters.</summary>
    public IReadOnlyList<Expression> Values { get; }

    /// <summary>The parameters that are not fixed, themselves or through their label, and then the defined ones.</summary>
    public Output[] Outputs { get; }

    private Expression Resolve(Expression expression, List<string> labels, Place place) =>
        ExpressionParser.Checked(
            expression.Replace(symbol => meanings[labels[labels.Find(symbol.Name, place, "label")]]),
            place
        );

    private void Impose(Expression left, Expression right, Place place)
    {
        Expression gap = left - right;
        if (left == right || gap is Constant { Value: > -1e-12 and < 1e-12 })
        {
            return;
        }
        if (gap is Constant)
        {
            throw place.Fault("this constraint cannot hold: both sides are already fixed, to different values.");
        }
        Symbol solved = gap.Symbols.FirstOrDefault(symbol => gap.Derivative(symbol) is Constant { Value: not 0 })
            ?? throw place.Fault("this constraint cannot be solved for a label. Write it as 'label == expression'.");
        Expression value =
            left == solved && !right.Symbols.Contains(solved)
                ? right
                : -gap.Replace(symbol => symbol == solved ? 0 : symbol) / gap.Derivative(solved);
        foreach (string name in meanings.Keys.ToArray())
        {
            meanings[name] = ExpressionParser.Checked(
                meanings[name].Replace(symbol => symbol == solved ? value : symbol),
                place
            );
        }
    }
}
