using Sim.Models.Data;
using Sim.Models.Input;
using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>
/// A linear model compiled for fitting. It is immutable, so threads share it. Observed variables come first. With groups
/// it is one model of all their variables, whose <see cref="Groups"/> share its free parameters.
/// </summary>
internal sealed class SemModel
{
    private readonly Compiled compiled;
    private readonly Func<Term, Term> reportedAs = term => term;

    /// <param name="table">The parameters.</param>
    /// <param name="reportedAs">The user's names for the terms, if the table is a rewriting of their model.</param>
    public SemModel(ParameterTable table, Func<Term, Term>? reportedAs = null)
        : this(table, Compiled.Of(table))
    {
        Substitution substitution = compiled.Substitution;
        Restrictions = substitution.Restrictions;
        this.reportedAs = reportedAs ?? this.reportedAs;
        if (table.Grouping is Grouping grouping)
        {
            int each = table.Parameters.Count;
            SemModel ViewOf(ParameterTable own, int group) =>
                new(own, new Compiled(own, substitution, [.. compiled.Values.Skip(group * each).Take(each)], []));
            Groups = [.. compiled.GroupTables.Select(ViewOf)];
            IEnumerable<Term> terms = grouping.Names.SelectMany(name => table.Parameters.Select(p => p.Term.At(name)));
            Dictionary<Term, Term> names = Table.Parameters.Select(p => p.Term).Zip(terms).ToDictionary();
            this.reportedAs = term => names.GetValueOrDefault(term, term);
        }
        Outputs =
        [
            .. substitution
                .Outputs.Where(output => !IsOfCorrelate(output.Term))
                .Select(output => output with { Term = ReportedAs(output.Term) }),
        ];
        EqualityRank = Identification.EqualityRank(this);
    }

    private SemModel(ParameterTable source, Compiled compiled)
    {
        this.compiled = compiled;
        Source = source;
        Table = compiled.Table;
        Groups = [this];
        Variables = [.. Table.Observed, .. Table.Latent];
        FreeCount = compiled.Substitution.FreeCount;
        Slots = [.. Table.Parameters.Zip(compiled.Values, SlotOf)];
        FirstDerivatives = FirstDerivative.Of(
            Table.IsOfResponses ? Slots.Select(slot => MovesMoments(slot) ? slot.Value : 0) : compiled.Values
        );
        Responses = Table.IsOfResponses ? new ResponseMap(this) : null;
        SecondDerivatives = SecondDerivative.Of(FirstDerivatives);
        OwnParameters = [.. Slots.Select(slot => slot.Free).Where(free => free >= 0).Distinct()];

        PathsInto = SlotsByVariable((slot, v) => slot.IsPath && slot.Row == v);
        LoadingsOf = SlotsByVariable((slot, v) => slot.Kind == TermKind.Loading && slot.Column == v && slot.Fixed != 0);
        int[][] pathsFrom = SlotsByVariable((slot, v) => slot.IsPath && slot.Column == v && slot.Fixed != 0);
        MeasuresOf = [.. LoadingsOf.Zip(pathsFrom, (loadings, paths) => loadings.Length > 0 ? loadings : paths)];
        VarianceOf = SlotByVariable((slot, v) => slot.IsVariance && slot.Row == v);
        InterceptOf = SlotByVariable((slot, v) => slot.Kind == TermKind.Intercept && slot.Row == v);
        FactorsUpwards = OrderFactors();
        PathsBackwards = OrderPaths();
    }

    /// <summary>The model as it was given.</summary>
    public ParameterTable Source { get; }

    /// <summary>The same, or with groups the parameters of all of them.</summary>
    public ParameterTable Table { get; }

    /// <summary>The model in each group. Without groups it is its own.</summary>
    public IReadOnlyList<SemModel> Groups { get; }

    public IReadOnlyList<string> Variables { get; }

    public int ObservedCount => Table.Observed.Count;

    /// <summary>Null unless the model is of latent responses.</summary>
    public ResponseMap? Responses { get; }

    public int ThresholdCount => Responses?.ThresholdCount ?? 0;

    /// <summary>The number of means, variances and covariances. An ordered variable has thresholds for the first two.</summary>
    public int MomentCount =>
        Groups.Count * Moments.PackedLength(ObservedCount / Groups.Count)
        + ThresholdCount
        - 2 * (Responses?.VariableCount ?? 0);

    /// <summary>As in lavaan, an inequality does not count, even where it is active.</summary>
    public int Df => MomentCount - FreeCount + EqualityRank;

    public int FreeCount { get; }

    public Restriction[] Restrictions { get; } = [];

    /// <summary>How many of the equalities among the restrictions do not follow from the others.</summary>
    public int EqualityRank { get; }

    public ModelShape Shape => field ??= new ModelShape(this);

    /// <summary>One for each parameter of the table, in its order.</summary>
    public Slot[] Slots { get; }

    /// <summary>The free parameters that some slot equals.</summary>
    public int[] OwnParameters { get; }

    /// <summary>Those of the slots that move the moments.</summary>
    public FirstDerivative[] FirstDerivatives { get; }

    public FirstDerivative[] DerivativesOfAllSlots =>
        field ??= Responses is null ? FirstDerivatives : FirstDerivative.Of(compiled.Values);

    public SecondDerivative[] SecondDerivatives { get; }

    public Output[] Outputs { get; } = [];

    /// <summary>This and the next four give, for each variable, positions in <see cref="Slots"/>.</summary>
    public int[][] PathsInto { get; }

    public int[][] LoadingsOf { get; }

    /// <summary>A factor's loadings, or for a phantom the slopes that leave it.</summary>
    public int[][] MeasuresOf { get; }

    public int[] VarianceOf { get; }

    public int[] InterceptOf { get; }

    /// <summary>The latent variables, each after its own indicators.</summary>
    public int[] FactorsUpwards { get; }

    /// <summary>The paths, each after all that leave the variable it points at; null if they form a loop.</summary>
    public int[]? PathsBackwards { get; }

    /// <summary>What a term of <see cref="Table"/> is called in the results.</summary>
    public Term ReportedAs(Term term) => reportedAs(term);

    /// <summary>A model without groups serves any number of blocks, in all of which it is the same.</summary>
    public SemModel InGroup(int group) => Groups.Count == 1 ? this : Groups[group];

    /// <summary>Null without groups.</summary>
    public string? NameOf(int group) => Source.Grouping?.Names[group];

    public bool IsOfCorrelate(Term term) => term.Kind != TermKind.Named && Table.Correlates.Contains(term.Left);

    private Slot SlotOf(Parameter parameter, Expression value) =>
        new(
            parameter.Kind,
            Variables.IndexOf(parameter.To),
            Variables.IndexOf(parameter.IsOfResponse ? parameter.To : parameter.From),
            value,
            parameter.Start
        );

    /// <summary>The residual variance of a response that predicts nothing only brings its variance to a constant.</summary>
    private bool MovesMoments(Slot slot) =>
        !slot.IsVariance
        || !Slots.Any(other => other.Kind == TermKind.Scaling && other.Row == slot.Row)
        || Slots.Any(other => other.IsPath && other.Column == slot.Row);

    private int[][] SlotsByVariable(Func<Slot, int, bool> belongs) =>
        [.. Variables.Select((_, v) => Enumerable.Range(0, Slots.Length).Where(i => belongs(Slots[i], v)).ToArray())];

    private int[] SlotByVariable(Func<Slot, int, bool> belongs) =>
        [.. Variables.Select((_, v) => Array.FindIndex(Slots, slot => belongs(slot, v)))];

    /// <summary>Kahn's (1962) topological sort, from the variables that point at nothing.</summary>
    private int[]? OrderPaths()
    {
        int[] leaving = [.. Variables.Select((_, v) => Slots.Count(slot => slot.IsPath && slot.Column == v))];
        var ready = new Queue<int>(Enumerable.Range(0, leaving.Length).Where(v => leaving[v] == 0));
        List<int> ordered = [];
        while (ready.TryDequeue(out int variable))
        {
            foreach (int path in PathsInto[variable])
            {
                ordered.Add(path);
                int source = Slots[path].Column;
                leaving[source]--;
                if (leaving[source] == 0)
                {
                    ready.Enqueue(source);
                }
            }
        }
        return leaving.Any(count => count > 0) ? null : [.. ordered];
    }

    private int[] OrderFactors()
    {
        List<int> waiting = [.. Enumerable.Range(ObservedCount, Table.Latent.Count)];
        List<int> ordered = [];
        while (waiting.Count > 0)
        {
            int next = waiting.FindIndex(factor => !LoadingsOf[factor].Any(slot => waiting.Contains(Slots[slot].Row)));
            if (next < 0)
            {
                string name = Variables[waiting[0]];
                throw Table
                    .PlaceOf(name)
                    .Fault($"the factor '{name}' is measured by factors that measure each other in a circle.");
            }
            ordered.Add(waiting[next]);
            waiting.RemoveAt(next);
        }
        return [.. ordered];
    }

    /// <summary>A table with each parameter's value in terms of the free ones.</summary>
    private sealed record Compiled(
        ParameterTable Table,
        Substitution Substitution,
        IReadOnlyList<Expression> Values,
        ParameterTable[] GroupTables
    )
    {
        public static Compiled Of(ParameterTable table)
        {
            if (table.Interactions.FirstOrDefault() is Parameter interaction)
            {
                throw interaction.Place.Fault(
                    $"this method cannot fit the interaction '{interaction.Right}'. For two factors use lms, cpi, gapi or upi."
                );
            }
            table.CheckGroups();
            LatentResponses.Refuse(table.IsOfResponses ? [] : table.Parameters);
            ParameterTable[] groups = table.Grouping?.TablesOf(table) ?? [];
            ParameterTable whole = table.Grouping?.Joined(groups) ?? table;
            var substitution = new Substitution(whole);
            IReadOnlyList<Expression> values = table.IsOfResponses
                ? RemainingVariances.Solved(whole, substitution.Values)
                : substitution.Values;
            return new Compiled(whole, substitution, values, groups);
        }
    }
}
