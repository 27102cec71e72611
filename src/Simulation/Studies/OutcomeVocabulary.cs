using Sim.Models;
using Sim.Models.Formulas;
using Sim.Models.Input;
using Sim.Models.Syntax;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;

namespace Sim.Simulation.Studies;

/// <summary>The names in an outcome: terms, labels, groups, statuses and the outcomes before it.</summary>
/// <param name="scope">The method and its terms.</param>
/// <param name="groups">The study's groups and labels.</param>
/// <param name="rules">The study's rules in this cell.</param>
/// <param name="methods">The study's methods.</param>
/// <param name="earlier">The outcomes before it, by name.</param>
internal sealed class OutcomeVocabulary(
    OutcomeScope scope,
    TermGroups groups,
    SummaryRules rules,
    IReadOnlyList<string> methods,
    IReadOnlyDictionary<string, BoundOutcome> earlier
) : IVocabulary
{
    private const string OtherMethod = "method";

    private readonly List<OutcomeInput> inputs = [];
    private InputException? lack;
    private bool isArithmetic = true;

    public IReadOnlyCollection<string> Functions => FitReadings.Functions;

    public BoundOutcome Bind(string name, SourceText source)
    {
        var reader = new FormulaReader(source, this);
        Operand formula = reader.Read();
        return new BoundOutcome(Term.Named(name), formula, inputs)
        {
            Lack = lack,
            IsArithmetic = reader.IsArithmetic && isArithmetic,
        };
    }

    public Operand[] Name(string name, Place place)
    {
        if (!earlier.TryGetValue(name, out BoundOutcome? outcome))
        {
            return Call(FitReadings.Value, [name], place);
        }

        lack ??= outcome.Lack;
        isArithmetic &= outcome.IsArithmetic;
        int first = inputs.Count;
        inputs.AddRange(outcome.Inputs);
        return [Operand.Shifted(outcome.Formula, first)];
    }

    public Operand[] Call(string name, string[] arguments, Place place)
    {
        string method = scope.Method;
        if (
            arguments is [.., string last]
            && last.Split('=', 2, StringSplitOptions.TrimEntries) is [OtherMethod, string id]
        )
        {
            method = methods[methods.Find(id.Trim('"', '\''), place, OtherMethod)];
            arguments = arguments[..^1];
        }

        bool isOfList = arguments.Any(target =>
            Names.IsRange(target)
            || target.Contains('*')
            || groups.Names.Contains(target)
            || groups.Labels[target].Count() > 1
        );
        IEnumerable<OutcomeInput> found =
            name == FitReadings.Status
                ? arguments.Select(status => OfStatus(method, status, place))
                : arguments
                    .SelectMany(target => Names.IsRange(target) ? Names.Expand(target, place) : [target])
                    .SelectMany(target => TermsOf(method, target, place))
                    .Select(term => OfTerm(method, name, term, place));
        return [.. found.Take(Limits.ExpressionNodes + 1).Select(input => Added(input, isOfList))];
    }

    private Operand Added(OutcomeInput input, bool isOfList)
    {
        inputs.Add(input);
        return Operand.Input(inputs.Count - 1, FitReadings.IsTest(input.Function), isOfList);
    }

    private OutcomeInput OfStatus(string method, string status, Place place)
    {
        FitReadings.Statuses.Find(status, place, FitReadings.Status);
        return new OutcomeInput(method, FitReadings.Status, Term: null, FitReadings.OfStatus(status, rules));
    }

    private OutcomeInput OfTerm(string method, string function, Term term, Place place)
    {
        double truth = scope.TruthOf(term);
        if (function is FitReadings.Truth or FitReadings.Covers && double.IsNaN(truth))
        {
            lack ??= place.Fault($"'{term}' has no true value for {function}(). Give it one under 'true_values'.");
        }

        return new OutcomeInput(method, function, term, FitReadings.OfTerm(function, term, truth, rules));
    }

    /// <summary>A name that is not there counts as one term, so that the rest of the text is still read.</summary>
    private Term[] TermsOf(string method, string target, Place place)
    {
        IReadOnlyList<Term> stored = scope.TermsOf(method) ?? (IReadOnlyList<Term>)[];
        Term[] found = [.. stored.Where(term => groups.Covers(target, term))];
        if (found.Length > 0)
        {
            return found;
        }

        string advice = TermGroups.AdviceOn(target, [.. stored, .. earlier.Values.Select(each => each.Term)]);
        lack ??= place.Fault($"an outcome reads '{target}', which '{method}' does not store. {advice}");
        return [Term.Named(target)];
    }
}
