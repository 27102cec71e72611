using Sim.Estimators.Fits;
using Sim.Models.Input;
using Sim.Simulation.Conditions;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Simulation.Running;

/// <summary>The methods of a run whose stored rows are older than a correction, and so cannot be added to.</summary>
internal sealed class OutdatedMethods
{
    private readonly RunFolder run;
    private readonly List<(MethodRecord Record, string Fault)> found = [];
    private readonly Dictionary<string, StoredCell> stored = [];
    private readonly CoverageSearch coverage = new();
    private readonly Lazy<Summary?> archived;

    public OutdatedMethods(RunFolder run, ConditionBuilder builder)
    {
        this.run = run;
        archived = new(() => SummaryFile.Read(run.FileOf(RunFolder.SummaryName), basis: null));
        foreach (MethodRecord record in run.Manifest.Methods.Where(record => !builder.IsRegistered(record.Kind)))
        {
            IEnumerable<Cell> cells = run.Grid.Cells.Where(cell =>
                cell.Methods.Any(record.IsOf) && run.Plan.Includes(cell, record.Id)
            );
            string[] faults =
            [
                .. Corrections
                    .Since(record.Revision, record.Kind)
                    .Where(correction => cells.Any(cell => correction.Concerns(Stored(cell, record, builder))))
                    .Select(correction => correction.What),
            ];
            if (faults.Length > 0)
            {
                found.Add((record, string.Join(", and ", faults)));
            }
        }
    }

    /// <summary>One for each fault, with the way to compute its methods again.</summary>
    public IEnumerable<string> Warnings => Messages(found.Where(each => !run.HasParts || HasRows(each.Record)));

    /// <summary>
    /// Refuses a plan that would put new rows beside such rows, unless those are to be computed again.
    /// </summary>
    public void Check(Plan plan, IReadOnlyList<string> recomputed)
    {
        string[] ids = [.. run.Manifest.Methods.Select(record => record.Id)];
        foreach (string id in recomputed)
        {
            ids.Find(id, new Place("--recompute"), "method");
        }
        bool Grows(MethodRecord record) =>
            plan.Work.Any(work =>
                work.Method == record.Id
                && run.Store.Count(work.Cell, work.Method, work.Replications) < work.Replications
            );
        var mixed = found.Where(each =>
            !recomputed.Contains(each.Record.Id) && HasRows(each.Record) && Grows(each.Record)
        );
        if (Messages(mixed).FirstOrDefault() is string message)
        {
            throw new Place(run.Path).Fault($"new rows cannot be added to old ones. {message}");
        }
    }

    /// <summary>
    /// Moves these methods, and any without rows, to the current revision. Their old rows then do not count.
    /// </summary>
    public void Renew(IReadOnlyList<string> recomputed, Waiting waiting, Action<string> warn)
    {
        foreach (string id in recomputed.Except(found.Select(each => each.Record.Id)))
        {
            warn($"No correction concerns the rows of {id}, so they are kept.");
        }
        HashSet<string> renewed =
        [
            .. found
                .Select(each => each.Record)
                .Where(record => recomputed.Contains(record.Id) || !HasRows(record))
                .Select(record => record.Id),
        ];
        MethodRecord Renewed(MethodRecord record) =>
            renewed.Contains(record.Id) ? record with { Revision = Corrections.RevisionOf(record.Kind) } : record;
        if (renewed.Count > 0)
        {
            run.Update(manifest => manifest with { Methods = [.. manifest.Methods.Select(Renewed)] }, waiting);
        }
    }

    private StoredCell Stored(Cell cell, MethodRecord record, ConditionBuilder builder)
    {
        if (!stored.TryGetValue(cell.Key, out StoredCell? known))
        {
            Condition condition = builder.DataOf(cell);
            int replications = ReplicationsOf(cell);
            known = new StoredCell(
                condition.Analysis,
                new(() => coverage.FindsAmongItems(condition, replications)),
                new(() => coverage.FindsAmongScores(condition, replications))
            );
            stored[cell.Key] = known;
        }
        return known with { HasNonconvergedFit = new(() => HasNonconvergedFit(cell, record.Id)) };
    }

    private bool HasNonconvergedFit(Cell cell, string method)
    {
        if (run.HasParts)
        {
            IEnumerable<Block> blocks = run.Store.Read(cell).SelectMany(batch => batch.Blocks);
            return blocks.Any(block =>
                block.Method == method && block.Fits.Any(stored => stored.Fit.Outcome.Has(Problems.Nonconverged))
            );
        }
        IEnumerable<SummaryRow> rows = archived.Value?.Cells.GetValueOrDefault(cell.Key) ?? [];
        return rows.Any(row => row.Method == method && row.Measure == "nonconverged" && row.Measured.Value > 0);
    }

    /// <summary>The most that were asked of any method, or that a goal has added.</summary>
    private int ReplicationsOf(Cell cell) =>
        Math.Max(run.Plan.MostReplications(cell), cell.Methods.Max(method => run.Store.Count(cell.Key, method.Id)));

    private bool HasRows(MethodRecord record) => run.Grid.Cells.Any(cell => run.Store.Count(cell.Key, record.Id) > 0);

    private IEnumerable<string> Messages(IEnumerable<(MethodRecord Record, string Fault)> methods)
    {
        foreach (IGrouping<string, string> ids in methods.GroupBy(each => each.Fault, each => each.Record.Id))
        {
            string command = ShellWords.Join(["sim", "resume", run.Path, "--recompute", string.Join(',', ids)]);
            yield return $"The results of {string.Join(", ", ids)} come from a version of Sim in which {ids.Key}. "
                + $"To compute them again: {command}";
        }
    }
}
