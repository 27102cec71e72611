namespace Sim.Models.Syntax;

internal sealed record Constant(double Value) : Expression
{
    public override double Evaluate(ReadOnlySpan<double> free) => Value;

    public override Expression Derivative(Symbol by) => Zero;

    public override Expression Replace(Func<Symbol, Expression> replacement) => this;
}
