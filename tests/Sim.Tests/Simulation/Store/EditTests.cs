using static Sim.Tests.Support.Scratch;

namespace Sim.Tests.Simulation.Store;

/// <summary>A table is a function of the study and the seed, whatever the folder held before.</summary>
public sealed class EditTests : IDisposable
{
    private static readonly string[] Sizes = ["10", "25", "60"];
    private static readonly string[] Methods = ["listwise", "fiml", "{ kind: mi-norm, imputations: 2 }"];
    private static readonly string[] Layouts = ["rows: [n]", "rows: [rate], margins: [rate]", "rows: [method]"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void AfterAnyEditTheTablesAreThoseOfAFreshFolderOrTheEditIsRefusedByName(int seed)
    {
        var random = new Random(seed);
        int refused = 0;
        int edits = 14;
        for (int edit = 0; edit < edits; edit++)
        {
            bool changesRows = edit % 5 == 4;
            string study = scratch.Write("study.yaml", RandomStudy(random, changesRows ? 0.4 : 0.3));
            string[] options = random.Next(3) == 0 ? ["--reps", $"{random.Next(3, 12)}"] : [];
            Outputs run = Scratch.Sim(["run", study, "--out", scratch["kept"], .. options]);
            if (run.Status != 0)
            {
                run.Refused("population.model was y ~ 0.", "and is now y ~ 0.");
                refused++;
                continue;
            }
            Scratch.Sim(["run", study, "--out", scratch[$"fresh{edit}"], .. options]).Succeeded();
            Assert.Equal(Shown(scratch[$"fresh{edit}"]), Shown(scratch["kept"]));
        }
        Assert.InRange(refused, 1, edits / 2);
    }

    [Fact]
    public void AMistypedNumberOfReplicationsIsWithdrawnByAskingAgain()
    {
        string study = scratch.Write("study.yaml", SmallStudy);
        Outputs mistyped = Scratch.Sim("run", study, "--out", scratch["run"], "--reps", "1000000", "--max-time", "1");
        Assert.Equal(130, mistyped.Status);
        Assert.Contains("--max-time 1 stops this process after 1.0 s", mistyped.Error);

        scratch.Run(SmallStudy, "run", "--reps", "5");

        Scratch.Sim("status", scratch["run"], "--check").Succeeded();
        Assert.Contains("Nothing is missing", Scratch.Sim("resume", scratch["run"]).Succeeded().Error);
        Assert.Equal(Shown(scratch.Run(SmallStudy, "fresh", "--reps", "5")), Shown(scratch["run"]));
    }

    [Fact]
    public void EachMethodIsSummarisedOverTheReplicationsThatAreAskedOfIt()
    {
        scratch.Run(SmallStudy, "run");
        string output = Scratch
            .Sim("run", scratch["study.yaml"], "--out", scratch["run"], "--methods", "acml", "--reps", "4")
            .Succeeded()
            .Out;
        scratch.Run(SmallStudy, "fresh", "--methods", "tsml,mi-pmm");
        scratch.Run(SmallStudy, "fresh", "--methods", "acml", "--reps", "4");

        Assert.Contains($"{4 * (12 - 4)} more fits are stored than are asked for", output);
        Assert.Equal(Shown(scratch["fresh"]), Shown(scratch["run"]));
    }

    [Theory]
    [InlineData("imputations: 3", "imputations: 3, donors: 5, sweeps: 5.0, information: auto")]
    [InlineData(" tsml,", " { kind: tsml, em: { tolerance: 0.00000001, units: standard } },")]
    [InlineData("strength: 0.8", "strength: 0.8, tail: upper, together: no")]
    [InlineData("  kind: normal", "  kind: normal\n  means: 0")]
    [InlineData("model: Y ~ X", "model: Y ~ X\nfitting: { align_signs: first }")]
    public void WritingADefaultOutIsNoChange(string old, string changed)
    {
        Assert.Contains(old, SmallStudy);
        scratch.Run(SmallStudy, "run");
        string study = scratch.Write("study.yaml", SmallStudy.Replace(old, changed));

        Outputs again = Scratch.Sim("run", study, "--out", scratch["run"]).Succeeded();

        Assert.Contains("Nothing is missing", again.Error);
    }

    private static string Shown(string run) =>
        Scratch.Sim("tables", run, "--mcse", "--format", "csv").Succeeded().Out
        + Scratch.Sim("export", run, "--summary").Succeeded().Out;

    private static string RandomStudy(Random random, double slope)
    {
        string Some(string[] all) =>
            string.Join(", ", all.OrderBy(_ => random.Next()).Take(random.Next(1, all.Length + 1)));
        string sizes = Some(Sizes);
        string excluded = random.Next(2) == 0 ? $"exclude: [{{ n: {sizes.Split(',')[0]}, rate: 0.3 }}]" : "";
        return FormattableString.Invariant(
            $$"""
            replications: {{random.Next(3, 12)}}
            factors: { n: [{{sizes}}], rate: [0.1, 0.3] }
            {{excluded}}
            population: { kind: model, n: $n, unit_variances: true, model: y ~ {{slope}}*x }
            missingness: [{ kind: mcar, items: y, rate: $rate }]
            model: y ~ x
            methods: [{{Some(Methods)}}]
            tables: [{ id: 1, targets: [y~x], measures: [bias, ese], {{Layouts[random.Next(Layouts.Length)]}} }]
            """
        );
    }
}
