namespace Sim.Models.Syntax;

/// <summary>A label. In a compiled model it also has its position among the free parameters.</summary>
internal sealed record Symbol(string Name, int Index = -1) : Expression
{
    public override IEnumerable<Symbol> Symbols => [this];

    public override double Evaluate(ReadOnlySpan<double> free) => free[Index];

    public override Expression Derivative(Symbol by) => this == by ? One : Zero;

    public override Expression Replace(Func<Symbol, Expression> replacement) => replacement(this);
}
