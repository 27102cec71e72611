using Sim.Models.Input;

namespace Sim.Models.Syntax;

/// <summary>Reads arithmetic with R's precedence: ^, then signs, then * and /, then + and -.</summary>
internal static class ExpressionParser
{
    public static Expression Sum(Tokens tokens, int depth = 0)
    {
        Expression sum = Product(tokens, depth);
        while (tokens.Current.Is("+") || tokens.Current.Is("-"))
        {
            sum = Checked(
                tokens.Next().Is("+") ? sum + Product(tokens, depth) : sum - Product(tokens, depth),
                tokens.Current.Place
            );
        }
        return sum;
    }

    /// <summary>One operand of a product.</summary>
    public static Expression Factor(Tokens tokens, int depth = 0)
    {
        if (depth > Limits.Nesting)
        {
            throw tokens.Current.Place.Fault($"the expression is nested deeper than the limit of {Limits.Nesting}.");
        }
        if (tokens.Current.Is("-") || tokens.Current.Is("+"))
        {
            return tokens.Next().Is("-") ? -Factor(tokens, depth + 1) : Factor(tokens, depth + 1);
        }
        Expression atom = Atom(tokens, depth);
        return Checked(
            tokens.Skip("^") ? Expression.Power(atom, Factor(tokens, depth + 1)) : atom,
            tokens.Current.Place
        );
    }

    public static double Number(Tokens tokens)
    {
        Place place = tokens.Current.Place;
        return Factor(tokens) is Constant constant ? constant.Value : throw place.Fault("expected a number.");
    }

    public static Expression Checked(Expression expression, Place place) =>
        expression switch
        {
            Constant { Value: double value } when !double.IsFinite(value) => throw place.Fault(
                "the expression has no finite value."
            ),
            { Size: > Limits.ExpressionNodes } => throw place.Fault(
                $"written out, the expression is longer than the limit of {Limits.ExpressionNodes} parts."
            ),
            _ => expression,
        };

    private static Expression Product(Tokens tokens, int depth)
    {
        Expression product = Factor(tokens, depth);
        while (tokens.Current.Is("*") || tokens.Current.Is("/"))
        {
            product = Checked(
                tokens.Next().Is("*") ? product * Factor(tokens, depth) : product / Factor(tokens, depth),
                tokens.Current.Place
            );
        }
        return product;
    }

    private static Expression Atom(Tokens tokens, int depth)
    {
        if (tokens.Current.Kind == TokenKind.Number)
        {
            Token number = tokens.Next();
            return Numbers.TryParse(number.Text, out double value)
                ? value
                : throw number.Place.Fault($"the number {number} is too large.");
        }
        if (tokens.Current.Is("("))
        {
            return Bracketed(tokens, depth);
        }
        Token name = tokens.Name("a number, a label or '('");
        if (!tokens.Current.Is("("))
        {
            return new Symbol(name.Text);
        }
        return Call.Functions.Contains(name.Text)
            ? Call.Of(name.Text, Bracketed(tokens, depth))
            : throw name.Place.Fault(
                $"the function {name.Text}() is not supported. Supported: {string.Join(", ", Call.Functions)}."
            );
    }

    private static Expression Bracketed(Tokens tokens, int depth)
    {
        tokens.Expect("(");
        Expression inner = Sum(tokens, depth + 1);
        tokens.Expect(")");
        return inner;
    }
}
