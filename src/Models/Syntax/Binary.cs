namespace Sim.Models.Syntax;

internal sealed record Binary(char Operator, Expression Left, Expression Right) : Expression
{
    public override int Size { get; } = (int)Math.Min(int.MaxValue, 1L + Left.Size + Right.Size);

    public override IEnumerable<Symbol> Symbols => Left.Symbols.Union(Right.Symbols);

    public static Expression Of(char operation, Expression left, Expression right)
    {
        var binary = new Binary(operation, left, right);
        return left is Constant && right is Constant ? binary.Evaluate([]) : binary;
    }

    public override double Evaluate(ReadOnlySpan<double> free)
    {
        double a = Left.Evaluate(free);
        double b = Right.Evaluate(free);
        return Operator switch
        {
            '+' => a + b,
            '-' => a - b,
            '*' => a * b,
            '/' => a / b,
            _ => b == 2 ? a * a : Math.Pow(a, b),
        };
    }

    public override Expression Derivative(Symbol by)
    {
        Expression dLeft = Left.Derivative(by);
        Expression dRight = Right.Derivative(by);
        return Operator switch
        {
            '+' => dLeft + dRight,
            '-' => dLeft - dRight,
            '*' => dLeft * Right + Left * dRight,
            '/' => dLeft / Right - Left * dRight / Power(Right, 2),
            _ => Right * Power(Left, Right - 1) * dLeft + this * Call.Of("log", Left) * dRight,
        };
    }

    public override Expression Replace(Func<Symbol, Expression> replacement)
    {
        Expression a = Left.Replace(replacement);
        Expression b = Right.Replace(replacement);
        return Operator switch
        {
            '+' => a + b,
            '-' => a - b,
            '*' => a * b,
            '/' => a / b,
            _ => Power(a, b),
        };
    }
}
