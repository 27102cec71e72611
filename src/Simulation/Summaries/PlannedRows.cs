using Sim.Estimators.Fits;
using Sim.Models.Syntax;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Simulation.Summaries;

/// <summary>The fits of a cell that a plan asks for, whatever else is stored, with the study's own outcomes.</summary>
internal sealed class PlannedRows(Study study, Cell cell, TrueValues truth, Plan plan, PartStore store)
{
    /// <summary>With those of the outcomes.</summary>
    public TrueValues Truth => field ??= WithOutcomes();

    public IEnumerable<Batch> Read() =>
        store
            .Read(cell)
            .Select(batch => batch.Where((method, replication) => replication <= plan[cell, method]))
            .Select(new OutcomeRows(study, cell, truth).AddTo);

    /// <summary>Their measures, among them one that the study may not name.</summary>
    public List<SummaryRow> Summarize(string measure) =>
        new CellSummarizer(study, Truth, plan.MostReplications(cell))
        {
            Cell = cell,
            Rules = study.Rules.With([measure]),
        }.Summarize(Read);

    private TrueValues WithOutcomes()
    {
        Dictionary<Term, double> raw = new(truth.Raw);
        var stored = new TermList(store.TermsOf(cell));
        foreach ((Term term, double value) in study.Outcomes.TrueValues(cell, stored, each => truth[each]))
        {
            raw.TryAdd(term, value);
        }

        return truth with
        {
            Raw = raw,
        };
    }
}
