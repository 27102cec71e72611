using Sim.Estimators.Fits;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Summaries;

/// <summary>Adds a study's own outcomes to a cell's stored fits, as further terms.</summary>
internal sealed class OutcomeRows(Study study, Cell cell, TrueValues truth)
{
    public Batch AddTo(Batch batch) =>
        study.Outcomes.Entries.Count == 0
            ? batch
            : batch with
            {
                Blocks = [.. batch.Blocks.Select(block => Extended(block, batch))],
            };

    private Block Extended(Block block, Batch batch)
    {
        Dictionary<string, Block> blocks = batch.Blocks.ToDictionary(each => each.Method);
        var scope = new OutcomeScope(block.Method, id => blocks.GetValueOrDefault(id)?.Terms, term => truth[term]);
        IReadOnlyList<BoundOutcome> outcomes = study.Outcomes.In(cell, scope);
        var terms = new TermList(block.Terms.Concat(outcomes.Select(outcome => outcome.Term)));
        Dictionary<(string, int), Fit> read = outcomes
            .SelectMany(outcome => outcome.Inputs.Select(input => input.Method))
            .Distinct()
            .SelectMany(
                id => blocks.GetValueOrDefault(id)?.Fits ?? [],
                (id, stored) => ((id, stored.Replication), stored.Fit)
            )
            .ToDictionary();

        StoredFit WithOutcomes(StoredFit stored)
        {
            var fit = new Fit(terms, stored.Fit.Outcome);
            stored.Fit.Estimates.CopyTo(fit.Estimates, 0);
            foreach ((int k, BoundOutcome outcome) in outcomes.Index())
            {
                Fit? Usable(Fit? any) =>
                    any is not null && (outcome.CountsFailures || study.Rules.IsUsable(any.Outcome)) ? any : null;
                double value = outcome.Evaluate(id => Usable(read.GetValueOrDefault((id, stored.Replication))));
                fit.Estimates[block.Terms.Count + k] = new Estimate(value);
            }

            return stored with
            {
                Fit = fit,
            };
        }

        return new Block(block.Method, terms, block.Fits.ConvertAll(WithOutcomes))
        {
            OfFailuresToo = [.. outcomes.Where(outcome => outcome.CountsFailures).Select(outcome => outcome.Term)],
        };
    }
}
