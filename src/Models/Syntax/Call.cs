namespace Sim.Models.Syntax;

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

    public override Expression Derivative(Symbol by)
    {
        Expression inner = Argument.Derivative(by);
        Expression outer = Function switch
        {
            "sqrt" => 0.5 / this,
            "exp" => this,
            "log" => 1 / Argument,
            _ => Argument / this,
        };
        return inner * outer;
    }

    public override Expression Replace(Func<Symbol, Expression> replacement) =>
        Of(Function, Argument.Replace(replacement));
}
