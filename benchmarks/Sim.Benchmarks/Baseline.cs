namespace Sim.Benchmarks;

/// <summary>A study's baseline cell, and how to call its R script.</summary>
internal sealed record Baseline(string Study, string Script, string Cell)
{
    private const string ParcelsCell = "model=1;n=400;missing=0.15;mechanism=mcar";

    public static IReadOnlyList<Baseline> All { get; } =
    [
        new("chen2020", "chen2020.R", "model=8;n=100;missing=0.25;mechanism=strong-linear;items=continuous"),
        new("savalei2017-tsml", "savalei2017.R", ParcelsCell)
        {
            MoreArguments = ["fast", "acml,sl-fiml,tsml,mi-norm"],
            SharedStep = "stage1",
            Sharers = ["tsml"],
            ReplicationsInR = 1,
        },
        new("savalei2017-figls", "savalei2017.R", ParcelsCell)
        {
            MoreArguments = ["fast", "tsml,figls"],
            SharedStep = "stage1",
            Sharers = ["tsml", "figls"],
            ReplicationsInR = 10,
        },
        new("vanginkel2007", "vanginkel2007.R", "design=main;rho=0.24;n=300;missing=0.05;mechanism=mar;covariate=used"),
        new("cham2017", "cham2017.R", "sr2=0.10;n=1000;missing=0.25;mechanism=mar;scenario=5")
        {
            MoreArguments = ["cpi,gapi,upi"],
            SharedStep = "centring",
            Sharers = ["cpi", "gapi", "upi"],
        },
    ];

    /// <summary>In each round of a benchmark.</summary>
    public int ReplicationsInR { get; init; } = 2;

    public string[] MoreArguments { get; init; } = [];

    /// <summary>A step that the script times apart.</summary>
    public string SharedStep { get; init; } = "";

    /// <summary>The methods that need the shared step.</summary>
    public string[] Sharers { get; init; } = [];

    public static IEnumerable<Baseline> Chosen(string[] studies) => studies.Length == 0 ? All : studies.Select(Of);

    public static Baseline Of(string study) => All.Single(baseline => baseline.Study == study);

    /// <summary>The steps of the script that a method needs.</summary>
    public string[] StepsOf(string method) => Sharers.Contains(method) ? [method, SharedStep] : [method];
}
