using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>
/// Writes every parameter as a function of the free ones. An equality is solved for one label and substituted, so the
/// Hessian includes its curvature. Inequalities, and equalities that are linear in no label, remain as restrictions.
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
        RefuseTakenNames(table.Syntax.Definitions);
        foreach ((string name, Expression value, Place place) in DefinitionOrder.Of(table.Syntax.Definitions))
        {
            meanings[name] = Resolve(value, place);
        }
        List<Constraint> unsolved = Impose([.. table.Syntax.Constraints.Where(each => !each.IsInequality)]);

        Dictionary<string, Symbol> free = table
            .Parameters.Select(NameOf)
            .Distinct()
            .Where(name => meanings[name] == new Symbol(name))
            .Select((name, index) => new Symbol(name, index))
            .ToDictionary(symbol => symbol.Name);
        Expression Indexed(Expression expression) => expression.Replace(symbol => free[symbol.Name]);
        Expression Compile(string name) => Indexed(meanings[name]);

        FreeCount = free.Count;
        Values = [.. table.Parameters.Select(NameOf).Select(Compile)];
        Outputs =
        [
            .. estimated.Select(p => new Output(p.Term, Compile(NameOf(p)))),
            .. table.Syntax.Definitions.Select(defined => new Output(Term.Named(defined.Name), Compile(defined.Name))),
        ];
        Restrictions =
        [
            .. from constraint in unsolved.Concat(table.Syntax.Constraints.Where(each => each.IsInequality))
            let resolved = Resolve(constraint)
            where !HoldsAlready(resolved)
            select new Restriction(!constraint.IsInequality, Indexed(resolved.Left - resolved.Right), constraint.Place),
            .. from bound in estimated.SelectMany(BoundsOf)
            where !HoldsAlready(bound)
            select new Restriction(IsEquality: false, Indexed(bound.Left - bound.Right), bound.Place),
        ];
    }

    public int FreeCount { get; }

    /// <summary>For each parameter of the table, its value in terms of the free parameters.</summary>
    public IReadOnlyList<Expression> Values { get; }

    /// <summary>The parameters that are not fixed, themselves or through their label, then the defined ones.</summary>
    public Output[] Outputs { get; }

    public Restriction[] Restrictions { get; }

    /// <summary>For a method whose search knows only substitution.</summary>
    public void RefuseRestrictions(string method)
    {
        if (Restrictions is [Restriction first, ..])
        {
            string what = first.IsEquality
                ? "an equality that is linear in none of its labels"
                : "an inequality or bound";
            throw first.Place.Fault($"{method} cannot honour {what}. Remove it, or choose another method.");
        }
    }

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

    /// <summary>
    /// Whether a constraint follows from what is fixed and substituted. One that contradicts that is refused.
    /// </summary>
    private static bool HoldsAlready(Constraint resolved)
    {
        if (Constancy.OfDifference(resolved.Left, resolved.Right) is not double gap)
        {
            return false;
        }
        if (gap < 0 || (gap > 0 && !resolved.IsInequality))
        {
            throw resolved.Place.Fault(
                "this constraint cannot hold, given the fixed values and the other constraints. Remove one of them."
            );
        }
        return true;
    }

    private void RefuseTakenNames(IEnumerable<Definition> definitions)
    {
        foreach ((string name, _, Place place) in definitions)
        {
            if (Term.Named(name).IsStatistic || meanings.ContainsKey(name) || labels.Contains(name))
            {
                throw place.Fault($"the name '{name}' is already taken. Choose another.");
            }
            labels.Add(name);
        }
    }

    private IEnumerable<Constraint> BoundsOf(Parameter parameter)
    {
        if (parameter.Lower > parameter.Upper)
        {
            throw parameter.Place.Fault($"the lower bound of '{parameter.Term}' is above its upper one. Swap them.");
        }
        Expression value = meanings[NameOf(parameter)];
        if (parameter.Lower is double lower)
        {
            yield return new Constraint(value, lower, parameter.Place, IsInequality: true);
        }
        if (parameter.Upper is double upper)
        {
            yield return new Constraint(upper, value, parameter.Place, IsInequality: true);
        }
    }

    private Constraint Resolve(Constraint constraint) =>
        constraint with
        {
            Left = Resolve(constraint.Left, constraint.Place),
            Right = Resolve(constraint.Right, constraint.Place),
        };

    private Expression Resolve(Expression expression, Place place)
    {
        Expression Meaning(Symbol symbol) => meanings[labels[labels.Find(symbol.Name, place, "label")]];
        return ExpressionParser.Checked(expression.Replace(Meaning), place);
    }

    /// <summary>Returns those that stay unsolved. One can become solvable through a later one.</summary>
    private List<Constraint> Impose(List<Constraint> equalities)
    {
        int before;
        do
        {
            before = equalities.Count;
            equalities = [.. equalities.Where(equality => !TryImpose(Resolve(equality)))];
        } while (equalities.Count < before);
        return equalities;
    }

    private bool TryImpose(Constraint resolved)
    {
        if (HoldsAlready(resolved))
        {
            return true;
        }
        (Expression left, Expression right, Place place, _) = resolved;
        Expression gap = left - right;
        bool IsLinearIn(Symbol symbol) => gap.Derivative(symbol) is Constant { Value: < -Rounding or > Rounding };
        if (gap.Symbols.FirstOrDefault(IsLinearIn) is not Symbol solved)
        {
            return false;
        }
        bool isSolvedAlready = left == solved && !right.Symbols.Contains(solved);
        Expression value = isSolvedAlready ? right : -With(gap, solved, 0) / gap.Derivative(solved);
        foreach (string name in meanings.Keys.ToArray())
        {
            meanings[name] = ExpressionParser.Checked(With(meanings[name], solved, value), place);
        }
        return true;
    }

    private static Expression With(Expression expression, Symbol replaced, Expression value) =>
        expression.Replace(symbol => symbol == replaced ? value : symbol);
}
