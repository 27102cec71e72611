using Sim.Estimators.Fits;
using Sim.Models;
using Sim.Models.Syntax;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Holds a study's own outcomes against the terms that its methods store.</summary>
internal sealed class OutcomeCheck(Study study, Objections objections)
{
    private readonly HashSet<Term> computed = [];
    private readonly Dictionary<Term, InputException> lacks = [];

    public void Run(List<Condition> conditions)
    {
        foreach (Condition condition in study.Outcomes.Entries.Count == 0 ? [] : conditions)
        {
            objections.Refusals.Try(() => Examine(condition));
        }

        foreach ((Term _, InputException lack) in lacks.Where(each => !computed.Contains(each.Key)))
        {
            objections.Refusals.Add(lack);
        }
    }

    private void Examine(Condition condition)
    {
        TrueValues truth = TrueValues.Of(study, condition);
        TermList? TermsOf(string id) => condition.Methods.FirstOrDefault(method => method.Id == id)?.Terms;
        foreach (Entry entry in study.Outcomes.Entries)
        {
            if (condition.Methods.Any(method => method.Terms.Contains(Term.Named(entry.Key))))
            {
                throw entry.Place.Fault($"a method already stores a term called '{entry.Key}'. Rename the outcome.");
            }
        }

        foreach (BoundMethod method in condition.Methods)
        {
            var scope = new OutcomeScope(method.Id, TermsOf, term => truth[term]);
            foreach (BoundOutcome outcome in study.Outcomes.In(condition.Cell, scope))
            {
                Note(outcome, method.Id);
            }
        }
    }

    private void Note(BoundOutcome outcome, string method)
    {
        if (outcome.Lack is InputException lack)
        {
            lacks.TryAdd(outcome.Term, lack);
        }
        else
        {
            computed.Add(outcome.Term);
        }

        objections.WarnIfAlways(
            outcome.Lack is not null,
            study.Outcomes.Entries.First(entry => entry.Key == outcome.Term.Text).Place,
            $"outcome {outcome.Term} {method}",
            $"'{outcome.Term}' has no values for '{method}', which lacks a term that it reads. "
                + "Write it by method, as in { METHOD: expression }."
        );
    }
}
