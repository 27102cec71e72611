using System.CommandLine;
using Sim.Cli.Shell;
using Sim.Models.Input;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Measures;
using Sim.Simulation.Planning;
using Sim.Simulation.Running;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;

namespace Sim.Cli.Commands;

/// <summary>The options that say what <c>sim plan</c> searches for.</summary>
internal sealed class SearchOptions
{
    private const int UsualMultiple = 10;
    private const int FewestUsual = 2000;
    private const int Fewest = 200;

    private readonly Option<string?> factor = Options.Text(
        "--factor",
        "NAME",
        "The numeric factor to search. Default: n."
    );

    private readonly Option<string?> target = Options
        .Text(
            "--target",
            "MEASURE:TERM=VALUE",
            "What should hold, as in rejection:Y~X=0.80. A measure of whole fits needs no term."
        )
        .Needed();

    private readonly Option<string?> range = Options.Text(
        "--range",
        "LOW,HIGH",
        "The levels to search. Default: for counts, from 10 to 100 times the largest level; otherwise between the study's levels."
    );

    private readonly Option<int?> replications = Options.Whole(
        "--reps",
        $"Replications that each search spends near its answer. Default: {UsualMultiple} times the study's, and at least {FewestUsual}.",
        Fewest,
        Limits.Replications
    );

    public System.CommandLine.Symbol[] Symbols => [factor, target, range, replications];

    /// <summary>The goal, and the study with the levels that the search can try.</summary>
    public (SearchGoal Goal, Study Study) Read(ParseResult parsed, Study study, ConditionBuilder builder)
    {
        Factor searched = Factor.Find(study.Grid.Factors, parsed.GetValue(factor) ?? "n", new Place(factor.Name));
        MeasureValue wanted = ReadTarget(parsed, study, builder);
        SearchedStudy lattice = SearchedStudy.Of(study, searched, ReadRange(parsed), builder);
        long usual = UsualMultiple * (long)study.Grid.Cells.Max(cell => cell.Replications);
        int budget = parsed.GetValue(replications) ?? (int)Math.Clamp(usual, FewestUsual, Limits.Replications);
        return (
            new SearchGoal(searched.Name, wanted.Measure, wanted.Target, wanted.Value, budget, lattice.Start),
            lattice.Study
        );
    }

    private MeasureValue ReadTarget(ParseResult parsed, Study study, ConditionBuilder builder)
    {
        var place = new Place(target.Name);
        string text = parsed.GetValue(target)!;
        MeasureValue wanted = MeasureValue.Parse(text, place)
            ?? throw place.Fault($"'{text}' is not MEASURE:TERM=VALUE, as in rejection:Y~X=0.80.");
        string? problem = wanted switch
        {
            _ when MeasureList.IsCount(wanted.Measure) =>
                "a count depends on the replications. Use a rate, such as usable_rate",
            _ when TermMeasures.NeedsReference(wanted.Measure) =>
                "each method is searched alone, so it has no reference. Use ese",
            { Target: null } when !MeasureList.IsOfFit(wanted.Measure) =>
                $"it needs a term, as in {wanted.Measure}:Y~X=0.1",
            { Target: not null } when !MeasureList.IsOfTerm(wanted.Measure) =>
                "it is a measure of whole fits. Leave the term out",
            { Target: string named } when named.Contains('*') => "a pattern is several terms. Name one, or a group",
            _ when study.Outcomes.Terms.Any(term => term.Text == wanted.Target)
                    && wanted.Measure == TermMeasures.Rejection =>
                $"an outcome has no test. Write mean:{wanted.Target}",
            { Value: not (> 0 and < 1) } when study.IsShare(wanted.Measure, wanted.Target) =>
                "a share must lie between 0 and 1, as 0.80 does",
            _ => null,
        };
        if (problem is not null)
        {
            throw place.Fault($"'{text}' cannot be searched for: {problem}.");
        }

        GoalChecks.Check(wanted.Measure, wanted.Target, study, builder, place);
        return wanted;
    }

    private (double Low, double High)? ReadRange(ParseResult parsed)
    {
        if (parsed.GetValue(range) is not string text)
        {
            return null;
        }

        return
            text.Split(',') is [string first, string last]
            && Numbers.TryParse(first, out double low)
            && Numbers.TryParse(last, out double high)
            && low < high
            ? (low, high)
            : throw new Place(range.Name).Fault($"'{text}' is not two increasing numbers, as in 50,2000.");
    }
}
