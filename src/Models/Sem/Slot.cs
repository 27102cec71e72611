using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>
/// A parameter in the RAM form (McArdle and McDonald, 1984): a path to <see cref="Row"/> from <see cref="Column"/>,
/// a covariance of two residuals, or the intercept, a threshold or the scale factor of <see cref="Row"/>.
/// </summary>
internal readonly record struct Slot(TermKind Kind, int Row, int Column, Expression Value, double? Start)
{
    public bool IsPath => Kind is TermKind.Loading or TermKind.Regression;

    public bool IsVariance => Kind == TermKind.Covariance && Row == Column;

    public bool IsOfResponse => Kind is TermKind.Threshold or TermKind.Scaling;

    /// <summary>Which free parameter this is, or -1 if it is fixed or a function of others.</summary>
    public int Free { get; } = Value is Symbol symbol ? symbol.Index : -1;

    public double? Fixed { get; } = (Value as Constant)?.Value;
}

/// <summary>A slot's derivative in one free parameter.</summary>
internal readonly record struct FirstDerivative(int Slot, int Free, Expression Value)
{
    /// <summary>Those that are not zero.</summary>
    public static FirstDerivative[] Of(IEnumerable<Expression> slots) =>
        [
            .. from slot in slots.Index()
            from symbol in slot.Item.Symbols
            select new FirstDerivative(slot.Index, symbol.Index, slot.Item.Derivative(symbol)),
        ];
}

/// <summary>A slot's second derivative in two free parameters.</summary>
internal readonly record struct SecondDerivative(int Slot, int First, int Second, Expression Value)
{
    /// <summary>Those that are not zero. Only a nonlinear constraint has any.</summary>
    public static SecondDerivative[] Of(IEnumerable<FirstDerivative> derivatives) =>
        [
            .. from first in derivatives
            from symbol in first.Value.Symbols
            select new SecondDerivative(first.Slot, first.Free, symbol.Index, first.Value.Derivative(symbol)),
        ];
}
