using MathNet.Numerics;
using Sim.Models.Input;
using Sim.Numerics;

namespace Sim.Models.Formulas;

/// <summary>The functions that every formula has, under R's names.</summary>
internal static class FormulaFunctions
{
    private static readonly OrderedDictionary<string, Func<double, double>> OfEach = new()
    {
        ["abs"] = Math.Abs,
        ["sqrt"] = Math.Sqrt,
        ["exp"] = Math.Exp,
        ["log"] = Math.Log,
        ["round"] = Math.Round,
        ["plogis"] = SpecialFunctions.Logistic,
        ["qlogis"] = p => Math.Log(p / (1 - p)),
        ["pnorm"] = Gaussian.Cdf,
        ["qnorm"] = p => p is >= 0 and <= 1 ? Gaussian.Quantile(p) : double.NaN,
    };

    public static IReadOnlyList<string> All { get; } =
    [.. OfEach.Keys, "is.na", "ifelse", "c", "sum", "mean", "min", "max", "any", "all"];

    public static Operand[] Apply(string name, Operand[][] arguments, Place place)
    {
        Operand[] Each(int count, Func<Operand[], Operand> join) =>
            arguments.Length == count
                ? Operators.Each(join, place, arguments)
                : throw place.Fault(
                    $"{name}() takes {count} argument{(count == 1 ? "" : "s")}, not {arguments.Length}."
                );

        if (name == "round" && arguments.Length == 2)
        {
            return Each(2, own =>
                Operand.Of(
                    (value, digits) => Math.Round(value * Math.Pow(10, digits)) / Math.Pow(10, digits),
                    own[0],
                    own[1],
                    isLogical: false
                )
            );
        }

        if (OfEach.TryGetValue(name, out Func<double, double>? function))
        {
            return Each(1, own => Operand.Of(function, own[0]));
        }

        Operand[] all = Operators.WithinLimit([.. arguments.SelectMany(argument => argument)], place);
        return name switch
        {
            "mean" or "min" or "max" or "sum" when all is [{ IsOfList: false, IsLogical: false }] => throw place.Fault(
                $"{name}() of one value is that value: a formula sees one case or one replication, and never a whole column. "
                    + "For a variable's distance from its mean, write z(x)."
            ),
            "is.na" => Each(1, own => Operand.Of(value => double.IsNaN(value) ? 1 : 0, own[0], isLogical: true)),
            "ifelse" => Each(3, own => Operand.Choice(own[0], own[1], own[2])),
            "c" => all,
            _ => Operators.WithinLimit([Reduced(name, all)], place),
        };
    }

    public static Operand Reduced(string name, Operand[] all)
    {
        Operand ByOperator(string symbol, Operand ofNone) =>
            all.Aggregate(ofNone, (sofar, next) => Operators.Join(symbol, sofar, next));
        Operand Extreme(Func<double, double, double> pick) =>
            all.DefaultIfEmpty(Operand.Literal(double.NaN))
                .Aggregate((sofar, next) => Operand.Of(pick, sofar, next, isLogical: false));

        return name switch
        {
            "sum" => ByOperator("+", Operand.Literal(0)),
            "mean" => Operators.Join("/", ByOperator("+", Operand.Literal(0)), Operand.Literal(all.Length)),
            "min" => Extreme(Math.Min),
            "max" => Extreme(Math.Max),
            "any" => ByOperator("|", Operand.Literal(0, isLogical: true)),
            _ => ByOperator("&", Operand.Literal(1, isLogical: true)),
        };
    }
}
