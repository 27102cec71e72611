using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>
/// A parameter in the RAM form (McArdle and McDonald, 1984): a path to <see cref="Row"/> from <see cref="Column"/>,
/// a covariance of two residuals, or the intercept of <see cref="Row"/>.
/// </summary>
internal readonly record struct Slot(TermKind Kind, int Row, int Column, Expression Value, double? Start)
{
    public bool IsPath => Kind is TermKind.Loading or TermKind.Regression;

    public bool IsVariance => Kind == TermKind.Covariance && Row == Column;

    /// <summary>Which free parameter this is, or -1 if it is fixed or a function of others.</summary>
    public int Free { get; } = Value is Symbol symbol ? symbol.Index : -1;

    public double? Fixed { get; } = (Value as Constant)?.Value;
}

/// <summary>A slot's derivative in one free parameter.</summary>
internal readonly record struct Slope(int Slot, int Free, Expression Value)
{
    public static Slope[] Of(IEnumerable<Expression> slots) =>
        [
            .. slots.SelectMany(
                (value, i) => value.Symbols.Select(symbol => new Slope(i, symbol.Index, value.Derivative(symbol)))
            ),
        ];
}

/// <summary>A slot's second derivative in two free parameters.</summary>
internal readonly record struct Bend(int Slot, int First, int Second, Expression Value);

/// <summary>A term that is reported, with what the delta method needs for its standard error.</summary>
internal sealed record Output(Term Term, Expression Value)
{
    public (int Free, Expression Value)[] Gradient { get; } =
    [.. Value.Symbols.Select(symbol => (symbol.Index, Value.Derivative(symbol)))];
}

/// <summary>A linear model compiled for fitting. It is immutable, so threads share it. Observed variables come first.</summary>
internal sealed class SemModel
{
    public SemModel(ParameterTable table)
    {
        if (table.Parameters.FirstOrDefault(p => p.IsInteraction) is Parameter interaction)
        {
            throw interaction.Place.Fault(
                $"this method cannot fit the interaction '{interaction.Right}'. For factors use lms, cpi, gapi or upi; for observed variables add their product to the data."
            );
        }
        Table = table;
        Variables = [.. table.Observed, .. table.Latent];
        var substitution = new Substitution(table);
        FreeCount = substitution.FreeCount;
        Slots =
        [
            .. table.Parameters.Select(
                (p, i) =>
                    new Slot(
                        p.Kind,
                        Variables.IndexOf(p.To),
                        Variables.IndexOf(p.From),
                        substitution.Values[i],
                        p.Start
                    )
            ),
        ];
        Slopes = Slope.Of(substitution.Values);
        Bends =
        [
            .. Slopes.SelectMany(slope =>
                slope.Value.Symbols.Select(symbol => new Bend(
                    slope.Slot,
                    slope.Free,
                    symbol.Index,
                    slope.Value.Derivative(symbol)
                ))
            ),
        ];
        Outputs = substitution.Outputs;
        PathsInto = [.. Variables.Select((_, v) => SlotsWhere(slot => slot.IsPath && slot.Row == v))];
        LoadingsOf =
        [
            .. Variables.Select(
                (_, v) => SlotsWhere(slot => slot.Kind == TermKind.Loading && slot.Column == v && slot.Fixed != 0)
            ),
        ];
        VarianceOf = [.. Variables.Select((_, v) => Array.FindIndex(Slots, slot => slot.IsVariance && slot.Row == v))];
        InterceptOf =
        [
            .. Variables.Select(
                (_, v) => Array.FindIndex(Slots, slot => slot.Kind == TermKind.Intercept && slot.Row == v)
            ),
        ];
        FactorsUpwards = OrderFactors();
        PathsBackwards = OrderPaths();
    }

    public ParameterTable Table { get; }

    public IReadOnlyList<string> Variables { get; }

    public int ObservedCount => Table.Observed.Count;

    public int FreeCount { get; }

    public int Df => Moments.PackedLength(ObservedCount) - FreeCount;

    /// <summary>One for each parameter of the table, in its order.</summary>
    public Slot[] Slots { get; }

    public Slope[] Slopes { get; }

    public Bend[] Bends { get; }

    public Output[] Outputs { get; }

    /// <summary>This and the next three give, for each variable, positions in <see cref="Slots"/>.</summary>
    public int[][] PathsInto { get; }

    public int[][] LoadingsOf { get; }

    public int[] VarianceOf { get; }

    public int[] InterceptOf { get; }

    /// <summary>The latent variables, each after its own indicators.</summary>
    public int[] FactorsUpwards { get; }

    /// <summary>The paths, each after all that leave the variable it points at; null if they form a loop.</summary>
    public int[]? PathsBackwards { get; }

    private int[]? OrderPaths()
    {
        int[] leaving = [.. Variables.Select((_, v) => Slots.Count(slot => slot.IsPath && slot.Column == v))];
        List<int> ordered = [];
        for (
            var ready = new Queue<int>(Enumerable.Range(0, leaving.Length).Where(v => leaving[v] == 0));
            ready.TryDequeue(out int variable);

        )
        {
            foreach (int path in PathsInto[variable])
            {
                ordered.Add(path);
                if (--leaving[Slots[path].Column] == 0)
                {
                    ready.Enqueue(Slots[path].Column);
                }
            }
        }
        return leaving.Any(count => count > 0) ? null : [.. ordered];
    }

    private int[] SlotsWhere(Func<Slot, bool> test) =>
        [.. Enumerable.Range(0, Slots.Length).Where(i => test(Slots[i]))];

    private int[] OrderFactors()
    {
        List<int> waiting = [.. Enumerable.Range(ObservedCount, Table.Latent.Count)],
            ordered = [];
        while (waiting.Count > 0)
        {
            int next = waiting.FindIndex(factor => !LoadingsOf[factor].Any(slot => waiting.Contains(Slots[slot].Row)));
            if (next < 0)
            {
                throw Table
                    .PlaceOf(Variables[waiting[0]])
                    .Fault(
                        $"the factor '{Variables[waiting[0]]}' is measured by factors that measure each other in a circle."
                    );
            }
            ordered.Add(waiting[next]);
            waiting.RemoveAt(next);
        }
        return [.. ordered];
    }
}
