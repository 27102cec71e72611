using Sim.Models.Input;
using Sim.Reports.Tables;
using Sim.Simulation.Conditions;

namespace Sim.Benchmarks;

/// <summary>CPU per replication of <c>sim</c> and of the R scripts in peers/, on one cell of each study.</summary>
internal static class AgainstR
{
    private const string Parcels = "model=1;n=400;missing=0.15;mechanism=mcar";

    public static IReadOnlyList<Baseline> Baselines { get; } =
    [
        new("chen2020", "chen2020.R", "model=8;n=100;missing=0.25;mechanism=strong-linear;items=continuous"),
        new("savalei2017-tsml", "savalei2017.R", Parcels)
        {
            MoreArguments = ["fast", "acml,sl-fiml,tsml,mi-norm"],
            Shared = "stage1",
            Sharers = ["tsml"],
            Replications = 2000,
        },
        new("savalei2017-figls", "savalei2017.R", Parcels)
        {
            MoreArguments = ["fast", "tsml,figls"],
            Shared = "stage1",
            Sharers = ["tsml", "figls"],
            Replications = 10_000,
        },
        new("vanginkel2007", "vanginkel2007.R", "design=main;rho=0.24;n=300;missing=0.05;mechanism=mar;covariate=used")
        {
            Replications = 2000,
        },
        new("cham2017", "cham2017.R", "sr2=0.10;n=1000;missing=0.25;mechanism=mar;scenario=5")
        {
            Shared = "centring",
            Sharers = ["cpi", "gapi", "upi"],
        },
    ];

    public static IEnumerable<Table> Run(string[] studies)
    {
        Row[] rows =
        [
            .. Baselines.Where(baseline => studies.Length == 0 || studies.Contains(baseline.Study)).SelectMany(Measure),
        ];
        yield return Table.Plain(["study", "method"], ["R, ms", "sim, ms", "ratio", "sim, MB"], rows) with
        {
            Title = "CPU per replication",
        };
    }

    private static IEnumerable<Row> Measure(Baseline baseline)
    {
        Console.Error.WriteLine($"Measuring {baseline.Study}");
        Dictionary<string, double> r = Child.CpuSeconds(
            baseline.Script,
            [baseline.Cell, "3", .. baseline.MoreArguments]
        );
        string cell = baseline.Cell;
        Condition condition = InProcess.ConditionOf(baseline.Study, cell);
        BoundMethod[] methods = [.. condition.Methods.Where(method => r.Count == 0 || r.ContainsKey(method.Id))];
        double InR(params BoundMethod[] some) =>
            r.Count == 0
                ? double.NaN
                : some.SelectMany(method =>
                        (string[])
                            [method.Id, .. baseline.Sharers.Contains(method.Id) ? [baseline.Shared] : (string[])[]]
                    )
                    .Distinct()
                    .Sum(step => r[step]);
        Row RowOf(string label, double theirs, double ours, double megabytes = double.NaN) =>
            new(
                [baseline.Study, label],
                [
                    Field.Of(1000 * theirs, 0),
                    Field.Of(1000 * ours, 3),
                    Field.Of(theirs / ours, 0),
                    Field.Of(megabytes, 0),
                ]
            );

        foreach (BoundMethod method in methods)
        {
            yield return RowOf(method.Id, InR(method), InProcess.SecondsOf(condition, method));
        }
        Cost whole = Child.SimRun(
            baseline.Study,
            "--where",
            cell,
            "--reps",
            Numbers.Whole(baseline.Replications),
            "--methods",
            string.Join(',', methods.Select(method => method.Id))
        );
        yield return RowOf(
            $"whole run of {baseline.Replications}",
            InR(methods),
            whole.CpuSeconds / baseline.Replications,
            whole.PeakMegabytes
        );
    }
}

/// <summary>A study's baseline cell, and how to call its R script.</summary>
internal sealed record Baseline(string Study, string Script, string Cell)
{
    public int Replications { get; init; } = 5000;

    public string[] MoreArguments { get; init; } = [];

    /// <summary>A step that the script times apart, and the methods that need it.</summary>
    public string Shared { get; init; } = "";

    public string[] Sharers { get; init; } = [];
}
