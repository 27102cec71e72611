namespace Sim.Models.Formulas;

/// <summary>One number of a formula. True is 1, false is 0, and NaN is a missing value.</summary>
internal abstract class Operand
{
    public bool IsLogical { get; init; }

    /// <summary>Whether it comes from a range or a group, which in some cell may have one member.</summary>
    public bool IsOfList { get; init; }

    /// <summary>The number of its parts, written out.</summary>
    public int Size { get; private init; } = 1;

    public static Operand Literal(double value, bool isLogical = false) => new Fixed(value) { IsLogical = isLogical };

    /// <summary>The value at a position of what <see cref="Evaluate"/> is given.</summary>
    public static Operand Input(int position, bool isLogical = false, bool isOfList = false) =>
        new Given(position) { IsLogical = isLogical, IsOfList = isOfList };

    public static Operand Of(Func<double, double> function, Operand argument, bool isLogical = false) =>
        new Mapped(function, argument)
        {
            IsLogical = isLogical,
            Size = 1 + argument.Size,
            IsOfList = argument.IsOfList,
        };

    public static Operand Of(Func<double, double, double> function, Operand left, Operand right, bool isLogical) =>
        new Joined(function, left, right)
        {
            IsLogical = isLogical,
            Size = 1 + left.Size + right.Size,
            IsOfList = left.IsOfList || right.IsOfList,
        };

    public static Operand Choice(Operand test, Operand yes, Operand no) =>
        new Chosen(test, yes, no)
        {
            IsLogical = yes.IsLogical && no.IsLogical,
            IsOfList = test.IsOfList || yes.IsOfList || no.IsOfList,
            Size = 1 + test.Size + yes.Size + no.Size,
        };

    /// <summary>A formula whose inputs start at a position of another's.</summary>
    public static Operand Shifted(Operand inner, int first) =>
        new Embedded(inner, first) { IsLogical = inner.IsLogical, Size = 1 + inner.Size };

    public abstract double Evaluate(ReadOnlySpan<double> inputs);

    private sealed class Fixed(double value) : Operand
    {
        public override double Evaluate(ReadOnlySpan<double> inputs) => value;
    }

    private sealed class Given(int position) : Operand
    {
        public override double Evaluate(ReadOnlySpan<double> inputs) => inputs[position];
    }

    private sealed class Embedded(Operand inner, int first) : Operand
    {
        public override double Evaluate(ReadOnlySpan<double> inputs) => inner.Evaluate(inputs[first..]);
    }

    private sealed class Mapped(Func<double, double> function, Operand argument) : Operand
    {
        public override double Evaluate(ReadOnlySpan<double> inputs) => function(argument.Evaluate(inputs));
    }

    private sealed class Joined(Func<double, double, double> function, Operand left, Operand right) : Operand
    {
        public override double Evaluate(ReadOnlySpan<double> inputs) =>
            function(left.Evaluate(inputs), right.Evaluate(inputs));
    }

    private sealed class Chosen(Operand test, Operand yes, Operand no) : Operand
    {
        public override double Evaluate(ReadOnlySpan<double> inputs) =>
            test.Evaluate(inputs) switch
            {
                double.NaN => double.NaN,
                0 => no.Evaluate(inputs),
                _ => yes.Evaluate(inputs),
            };
    }
}
