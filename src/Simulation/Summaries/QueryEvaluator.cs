using Sim.Models.Syntax;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Studies;
using Sim.Simulation.Tables;

namespace Sim.Simulation.Summaries;

/// <summary>Answers queries from the rows of a summary.</summary>
internal sealed class QueryEvaluator(Study study, Summary summary)
{
    private readonly Dictionary<string, ILookup<(string? Method, string Measure), SummaryRow>> indexed = [];
    private readonly Dictionary<(string Cell, string Target), Term[]> covered = [];

    /// <summary>Null where no member has a value.</summary>
    public Answer? Evaluate(Query query)
    {
        bool isOverallSd = query.Measure == MeasureList.PooledSd;
        List<Member> members = MembersOf(query, isOverallSd ? TermMeasures.Ese : query.Measure);
        if (members.Count == 0)
        {
            return null;
        }
        double value = isOverallSd ? OverallSd(members) : MeanValue(members);
        if (!summary.Notes.AverageErrors.TryGetValue(query.Key, out double mcse))
        {
            mcse = ErrorBound(members, query.Target);
        }
        double replications = members.Average(ReplicationsOf);
        bool isPartial = members.Count < query.Members.Count || members.Any(member => OmitsTerms(member, query.Target));
        return new Answer(new Measured(value, mcse), replications, isPartial)
        {
            Counts = [.. members.Where(member => member.Method is not null).SelectMany(CountsOf)],
        };
    }

    private static double MeanValue(List<Member> members) =>
        members.SelectMany(member => member.Rows).Average(row => row.Measured.Value);

    private IEnumerable<ReplicationCount> CountsOf(Member member)
    {
        // Counts and rates of statuses use every replication, and the other measures only the first so many.
        string measure = member.Rows[0].Measure;
        int limit = MeasureList.IsOfTerm(measure) ? study.Rules.First : int.MaxValue;
        int asked = Math.Min(member.Cell.Replications, limit);
        return member.Rows.Select(row => new ReplicationCount(row.Used, asked));
    }

    /// <summary>Only a group's mark tells of a term that has neither a true value nor any estimate.</summary>
    private bool OmitsTerms(Member member, string? target)
    {
        if (target is null)
        {
            return false;
        }
        string measure = member.Rows[0].Measure;
        int terms = TermsOf(member.Cell, target).Count(term => TermMeasures.AppliesTo(measure, term));
        IEnumerable<SummaryRow> marks = Rows(member.Cell, member.Method, OmittedTerms.MeasureFor(measure));
        return member.Rows.Length < terms || marks.Any(mark => mark.Term?.Text == target);
    }

    /// <summary>The terms of a target that have a true value in a cell, or an estimate by any method.</summary>
    private Term[] TermsOf(Cell cell, string target)
    {
        if (!covered.TryGetValue((cell.Key, target), out Term[]? terms))
        {
            IEnumerable<SummaryRow> means = cell.MethodIds.SelectMany(method => Rows(cell, method, TermMeasures.Mean));
            IEnumerable<SummaryRow> rows = Rows(cell, method: null, MeasureList.TrueValue).Concat(means);
            terms =
            [
                .. rows.DistinctBy(row => row.Term).Where(row => IsOfTarget(row, target)).Select(row => row.Term!),
            ];
            covered[(cell.Key, target)] = terms;
        }
        return terms;
    }

    /// <summary>Those members of a query that have rows for a measure.</summary>
    private List<Member> MembersOf(Query query, string measure)
    {
        List<Member> members = [];
        foreach ((Cell cell, string? method) in query.Members)
        {
            SummaryRow[] rows = [.. Rows(cell, method, measure).Where(row => IsOfTarget(row, query.Target))];
            if (rows.Length > 0)
            {
                members.Add(new Member(cell, method, rows));
            }
        }
        return members;
    }

    /// <summary>A target covers the rows of single terms. Having no target stands for the whole fit.</summary>
    private bool IsOfTarget(SummaryRow row, string? target)
    {
        if (target is null)
        {
            return row.Term is null;
        }
        return row.Term is Term term && !study.Groups.Names.Contains(term.Text) && study.Groups.Covers(target, term);
    }

    private IEnumerable<SummaryRow> Rows(Cell cell, string? method, string measure)
    {
        if (!indexed.TryGetValue(cell.Key, out ILookup<(string?, string), SummaryRow>? rows))
        {
            rows = summary.Cells.GetValueOrDefault(cell.Key, []).ToLookup(row => (row.Method, row.Measure));
            indexed[cell.Key] = rows;
        }
        return rows[(method, measure)];
    }

    private int ReplicationsOf(Member member)
    {
        if (member.Method is null)
        {
            return 0;
        }
        return Rows(member.Cell, member.Method, FitMeasures.Usable).First(row => row.Term is null).Used;
    }

    /// <summary>
    /// Without the replications, take what shares its data as perfectly correlated. The error is then an upper bound.
    /// </summary>
    private double ErrorBound(List<Member> members, string? target)
    {
        int rowCount = members.Sum(member => member.Rows.Length);
        double variance = 0;
        foreach (IEnumerable<Member> sharing in members.GroupBy(member => member.Cell.PopulationStream))
        {
            double error = sharing.Sum(member => SummedError(member, target)) / rowCount;
            variance += Math.Pow(error, 2);
        }
        return Math.Sqrt(variance);
    }

    /// <summary>
    /// The error of the sum of a member's rows: from the target's own row, or else the sum of theirs.
    /// </summary>
    private double SummedError(Member member, string? target)
    {
        SummaryRow[] rows = member.Rows;
        foreach (SummaryRow row in Rows(member.Cell, member.Method, rows[0].Measure))
        {
            if (row.Term?.Text == target)
            {
                return row.Measured.Mcse * rows.Length;
            }
        }
        return rows.Sum(row => row.Measured.Mcse);
    }

    /// <summary>The SD of the errors of all members together, from their rows of empirical SEs.</summary>
    private double OverallSd(List<Member> members)
    {
        IEnumerable<Spread> spreads = members.SelectMany(member =>
            member.Rows.Select(ese => SpreadOf(member.Cell, ese))
        );
        return Spread.Total(spreads).Sd;
    }

    /// <summary>
    /// The sums of a term's errors, from its empirical SE and its bias or, lacking a true value, its mean.
    /// </summary>
    private Spread SpreadOf(Cell cell, SummaryRow ese)
    {
        IEnumerable<SummaryRow> biases = Rows(cell, ese.Method, TermMeasures.Bias);
        IEnumerable<SummaryRow> means = Rows(cell, ese.Method, TermMeasures.Mean);
        double mean = biases.Concat(means).First(row => row.Term == ese.Term).Measured.Value;
        int count = ese.Used;
        int divisor = study.Rules.EseDividesByN ? count : count - 1;
        double centredSquares = ese.Measured.Value * ese.Measured.Value * divisor;
        return new Spread(count, count * mean, centredSquares + count * mean * mean);
    }

    private sealed record Member(Cell Cell, string? Method, SummaryRow[] Rows);
}
