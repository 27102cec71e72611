using Sim.Simulation.Conditions;
using Sim.Simulation.Store;
using Sim.Simulation.Summaries;

namespace Sim.Tests.Estimators.External;

public sealed class OwnIntervalTests : IDisposable
{
    private const string Data = """
        population: { kind: model, n: 20, unit_variances: true, model: y ~ 0.5*x }
        model: y ~ x
        terms: [y~x]

        """;

    /// <summary>An R result, and the estimate, se, status, df, limits and reason that are stored for it.</summary>
    private static readonly (string Result, string Stored)[] Shapes =
    [
        ("data.frame(term = 'y~x', estimate = 1, lower = 0, upper = 3)", "1,,ok,,0,3,"),
        ("data.frame(lhs = 'y', op = '~', rhs = 'x', est = 1, se = 2, ci.lower = 0, ci.upper = 3)", "1,2,ok,,0,3,"),
        ("data.frame(term = 'y ~ x', estimate = 1, std.error = 2, conf.low = 0, conf.high = 3)", "1,2,ok,,0,3,"),
        ("list(estimate = c('y~x' = 1), stderr = 2, conf.int = c(0, 3))", "1,2,ok,,0,3,"),
        ("data.frame(lhs = 'y', op = '~', rhs = 'x', free = 1, est = 1, lower = 0, upper = 3)", "1,,ok,,,,"),
        ("data.frame(term = 'y~x', estimate = 1, SE = '2', status = 'ok', stringsAsFactors = TRUE)", "1,2,ok,,,,"),
        ("list(estimate = c(a = 5, 'y~x' = 1), se = c(a = 2))", "1,,ok,,,,"),
        ("list(estimate = c(a = 5, 'y~x' = 1), se = 2)", ",,error,,,,se has 1 values"),
        ("data.frame(term = 'y~x', estimate = 1:2, group = 1:2)", "more than once"),
        ("list(estimate = c('y~x' = 1, 'y~x' = 2))", "more than once"),
        ("data.frame(term = 'y~x', estimate = 1, se = 2, lower = 0)", "only one limit"),
        ("data.frame(term = 'y~x', estimate = 1, se = '0,2')", "is not a number"),
        ("data.frame(term = c('a', 'y~x'), estimate = 1, status = c('ok', 'improper'))", "1,,improper"),
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [RFact]
    public void EachShapeOfAnRResultIsReadOrObjectedTo()
    {
        string results = string.Join(",\n", Shapes.Select(shape => shape.Result));
        scratch.Write("mine.R", $"estimate <- function(data, k) switch(k, {results})");
        var methods = Shapes.Select((_, k) => $"{{ kind: r, id: m{k}, script: mine.R, arguments: {{ k: {k + 1} }} }}");
        string study = Data + $"methods: [{string.Join(", ", methods)}]";
        string[] rows = Scratch.Rows(scratch.Run(study, "run", "--reps", "1", "--workers", "1")).Split('\n');
        Assert.All(Shapes, (shape, k) => Assert.Contains(shape.Stored, rows.Single(row => row.Contains($",m{k},"))));
    }

    [LinuxFact]
    public void OwnLimitsDriveCoverageRejectionAndTheZipPlot()
    {
        // The true value is 0.5, and the standard error alone would always miss it and always reject.
        (string Limits, int Covers, int Rejects)[] cases = [("-1 3", 1, 0), ("0.2 Inf", 1, 1), ("-inf 0.2", 0, 0)];
        scratch.Write(
            "limits.sh",
            """
            printf '@sim\tdone\tok\n'
            while read -r _ seed rows arguments; do
              read -r _ lower upper
              for ((i = 0; i <= rows; i++)); do read -r _; done
              printf '@sim\testimate\ty~x\t2\t0.01\tNA\t%s\t%s\n@sim\tdone\tok\n' $lower $upper
            done
            """
        );
        var methods = cases.Select(
            (each, k) =>
                $"{{ kind: external, id: m{k}, command: [bash], script: limits.sh, arguments: {{ a: {each.Limits} }} }}"
        );
        using RunFolder run = RunFolder.Open(
            scratch.Run(Data + $"methods: [{string.Join(", ", methods)}]", "run", "--reps", "3")
        );
        var summary = Scratch.Sim("export", run.Path, "--summary").Csv;
        IEnumerable<int> Shares(string measure) =>
            summary.With("term=y~x", $"measure={measure}").Select(row => (int)row.Number("value"));
        Assert.Equal(cases.Select(each => each.Covers), Shares("coverage"));
        Assert.Equal(cases.Select(each => each.Rejects), Shares("rejection"));

        IntervalSample sample = Results.Load(run, new ConditionBuilder()).Summary.Notes.Intervals;
        Assert.Equal([(3, 3), (3, 3), (3, 0)], sample.Methods.Select(each => (each.Lower.Length, each.Covering)));
        Scratch.Sim("report", run.Path).Succeeded();
        Assert.Contains("m1: 100.0% of 3", File.ReadAllText(scratch["run/figures/zip.svg"]));
    }
}
