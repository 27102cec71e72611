namespace Sim.Models.Syntax;

/// <summary>Arithmetic on parameters, with exact derivatives. The operators fold constants as they build.</summary>
internal abstract record Expression
{
    public static Expression Zero { get; } = new Constant(0);

    public static Expression One { get; } = new Constant(1);

    /// <summary>The number of nodes when written out.</summary>
    public virtual int Size => 1;

    public virtual IEnumerable<Symbol> Symbols => [];

    public static implicit operator Expression(double value) => new Constant(value);

    public static Expression operator +(Expression a, Expression b) =>
        a == Zero ? b
        : b == Zero ? a
        : Binary.Of('+', a, b);

    public static Expression operator -(Expression a, Expression b) => b == Zero ? a : Binary.Of('-', a, b);

    public static Expression operator -(Expression a) => Zero - a;

    public static Expression operator *(Expression a, Expression b) =>
        a == Zero || b == Zero ? Zero
        : a == One ? b
        : b == One ? a
        : Binary.Of('*', a, b);

    public static Expression operator /(Expression a, Expression b) =>
        b == One || (a == Zero && b is not Constant) ? a : Binary.Of('/', a, b);

    public static Expression Power(Expression a, Expression b) =>
        b == One ? a
        : b == Zero ? One
        : Binary.Of('^', a, b);

    public abstract double Evaluate(ReadOnlySpan<double> free);

    public abstract Expression Derivative(Symbol by);

    public abstract Expression Replace(Func<Symbol, Expression> replacement);
}

internal sealed record Constant(double Value) : Expression
{
    public override double Evaluate(ReadOnlySpan<double> free) => Value;

    public override Expression Derivative(Symbol by) => Zero;

    public override Expression Replace(Func<Symbol, Expression> replacement) => this;
}

/// <summary>A label. In a compiled model it also has its position among the free parameters.</summary>
internal sealed record Symbol(string Name, int Index = -1) : Expression
{
    public override IEnumerable<Symbol> Symbols => [this];

    public override double Evaluate(ReadOnlySpan<double> free) => free[Index];

    public override Expression Derivative(Symbol by) => this == by ? One : Zero;

    public override Expression Replace(Func<Symbol, Expression> replacement) => replacement(this);
}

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
        double a = Left.Evaluate(free),
            b = Right.Evaluate(free);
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
        Expression left = Left.Derivative(by),
            right = Right.Derivative(by);
        return Operator switch
        {
            '+' => left + right,
            '-' => left - right,
            '*' => left * Right + Left * right,
            '/' => left / Right - Left * right / Power(Right, 2),
            _ => Right * Power(Left, Right - 1) * left + this * Call.Of("log", Left) * right,
        };
    }

    public override Expression Replace(Func<Symbol, Expression> replacement)
    {
        Expression a = Left.Replace(replacement),
            b = Right.Replace(replacement);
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

internal sealed record Call(string Function, Expression Argument) : Expression
{
    public static IReadOnlyList<string> Functions { get; } = ["sqrt", "exp", "log", "abs"];

    public override int Size { get; } = (int)Math.Min(int.MaxValue, 1L + Argument.Size);

    public override IEnumerable<Symbol> Symbols => Argument.Symbols;

    public static Expression Of(string function, Expression argument)
    {
        var call = new Call(function, argument);
        return argument is Constant ? call.Evaluate([]) : call;
    }

    public override double Evaluate(ReadOnlySpan<double> free)
    {
        double x = Argument.Evaluate(free);
        return Function switch
        {
            "sqrt" => Math.Sqrt(x),
            "exp" => Math.Exp(x),
            "log" => Math.Log(x),
            _ => Math.Abs(x),
        };
    }

    public override Expression Derivative(Symbol by) =>
        Argument.Derivative(by)
        * Function switch
        {
            "sqrt" => 0.5 / this,
            "exp" => this,
            "log" => 1 / Argument,
            _ => Argument / this,
        };

    public override Expression Replace(Func<Symbol, Expression> replacement) =>
        Of(Function, Argument.Replace(replacement));
}
