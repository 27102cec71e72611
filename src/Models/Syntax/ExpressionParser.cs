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
            bool adds = tokens.Next().Is("+");
            Expression operand = Product(tokens, depth);
            sum = Checked(adds ? sum + operand : sum - operand, tokens.Current.Place);
        }
        return sum;
    }

    /// <summary>One operand of a product.</summary>
    public static Expression Factor(Tokens tokens, int depth = 0)
    {
        Limits.CheckExpressionDepth(depth, tokens.Current.Place);
        if (tokens.Current.Is("-") || tokens.Current.Is("+"))
        {
            bool negates = tokens.Next().Is("-");
            Expression operand = Factor(tokens, depth + 1);
            return negates ? -operand : operand;
        }
        Expression factor = Atom(tokens, depth);
        if (tokens.Skip("^"))
        {
            factor = Expression.Power(factor, Factor(tokens, depth + 1));
        }
        return Checked(factor, tokens.Current.Place);
    }

    public static double Number(Tokens tokens)
    {
        Place place = tokens.Current.Place;
        if (Factor(tokens) is not Constant constant)
        {
            throw place.Fault("expected a number.");
        }
        return constant.Value;
    }

    public static Expression Checked(Expression expression, Place place)
    {
        if (expression is Constant constant && !double.IsFinite(constant.Value))
        {
            throw place.Fault("the expression has no finite value.");
        }
        Limits.CheckExpressionSize(expression.Size, place);
        return expression;
    }

    private static Expression Product(Tokens tokens, int depth)
    {
        Expression product = Factor(tokens, depth);
        while (tokens.Current.Is("*") || tokens.Current.Is("/"))
        {
            bool multiplies = tokens.Next().Is("*");
            Expression operand = Factor(tokens, depth);
            product = Checked(multiplies ? product * operand : product / operand, tokens.Current.Place);
        }
        return product;
    }

    private static Expression Atom(Tokens tokens, int depth)
    {
        if (tokens.Current.Kind == TokenKind.Number)
        {
            Token number = tokens.Next();
            if (!Numbers.TryParse(number.Text, out double value))
            {
                throw number.Place.Fault($"the number {number} is too large.");
            }
            return value;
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
        if (!Call.Functions.Contains(name.Text))
        {
            throw name.Place.Fault(
                $"the function {name.Text}() is not supported. Supported: {string.Join(", ", Call.Functions)}."
            );
        }
        return Call.Of(name.Text, Bracketed(tokens, depth));
    }

    private static Expression Bracketed(Tokens tokens, int depth)
    {
        tokens.Expect("(");
        Expression inner = Sum(tokens, depth + 1);
        tokens.Expect(")");
        return inner;
    }
}
