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

    public static Expression operator +(Expression a, Expression b)
    {
        if (a == Zero)
        {
            return b;
        }
        return b == Zero ? a : Binary.Of('+', a, b);
    }

    public static Expression operator -(Expression a, Expression b) => b == Zero ? a : Binary.Of('-', a, b);

    public static Expression operator -(Expression a) => Zero - a;

    public static Expression operator *(Expression a, Expression b)
    {
        if (a == Zero || b == Zero)
        {
            return Zero;
        }
        if (a == One)
        {
            return b;
        }
        return b == One ? a : Binary.Of('*', a, b);
    }

    public static Expression operator /(Expression a, Expression b) =>
        b == One || (a == Zero && b is not Constant) ? a : Binary.Of('/', a, b);

    public static Expression Power(Expression a, Expression b)
    {
        if (b == One)
        {
            return a;
        }
        return b == Zero ? One : Binary.Of('^', a, b);
    }

    public abstract double Evaluate(ReadOnlySpan<double> free);

    public abstract Expression Derivative(Symbol by);

    public abstract Expression Replace(Func<Symbol, Expression> replacement);
}
