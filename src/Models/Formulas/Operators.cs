using Sim.Models.Input;

namespace Sim.Models.Formulas;

/// <summary>The operators of formulas, with R's treatment of missing values.</summary>
internal static class Operators
{
    public static IReadOnlyList<string> Comparisons { get; } = ["<", "<=", ">", ">=", "==", "!="];

    public static Operand Join(string symbol, Operand left, Operand right) =>
        Operand.Of(FunctionOf(symbol), left, right, isLogical: symbol is "&" or "|" || Comparisons.Contains(symbol));

    public static Operand Not(Operand operand) =>
        Operand.Of(value => Compared(value, 0, value == 0), operand, isLogical: true);

    /// <summary>Pairs the numbers of several lists. A list of one goes with every number of the others.</summary>
    public static Operand[] Each(Func<Operand[], Operand> join, Place place, params Operand[][] lists)
    {
        int[] lengths = [.. lists.Select(list => list.Length).Where(length => length != 1).Distinct()];
        if (lengths.Length > 1)
        {
            throw place.Fault(
                $"a list of {lengths[0]} values meets one of {lengths[1]}. Make them equally long, or one of them a single value."
            );
        }

        Operand At(int k) => join([.. lists.Select(list => list[list.Length == 1 ? 0 : k])]);
        return WithinLimit([.. Enumerable.Range(0, lengths.FirstOrDefault(1)).Select(At)], place);
    }

    public static Operand[] WithinLimit(Operand[] list, Place place)
    {
        Limits.CheckExpressionSize(list.Sum(operand => (long)operand.Size), place);
        return list;
    }

    private static Func<double, double, double> FunctionOf(string symbol) =>
        symbol switch
        {
            "+" => (a, b) => a + b,
            "-" => (a, b) => a - b,
            "*" => (a, b) => a * b,
            "/" => (a, b) => a / b,
            "^" => Math.Pow,
            "<" => (a, b) => Compared(a, b, a < b),
            "<=" => (a, b) => Compared(a, b, a <= b),
            ">" => (a, b) => Compared(a, b, a > b),
            ">=" => (a, b) => Compared(a, b, a >= b),
            "==" => (a, b) => Compared(a, b, a == b),
            "!=" => (a, b) => Compared(a, b, a != b),

            // A side that settles the answer makes the other's being missing harmless.
            "&" => (a, b) => a == 0 || b == 0 ? 0 : Compared(a, b, holds: true),
            _ => (a, b) => Math.Abs(a) > 0 || Math.Abs(b) > 0 ? 1 : Compared(a, b, holds: false),
        };

    private static double Compared(double a, double b, bool holds)
    {
        if (double.IsNaN(a) || double.IsNaN(b))
        {
            return double.NaN;
        }

        return holds ? 1 : 0;
    }
}
