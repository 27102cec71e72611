namespace Sim.Tests.Estimators.External;

public sealed class OwnMethodTests : IDisposable
{
    private const string Data = """
        replications: 12
        population: { kind: normal, n: 20, variables: [x, y] }
        missingness: [{ kind: block, items: y, rate: 0.25 }]

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [RFact]
    public void AnRFunctionIsSeededAndItsErrorsCrashesAndTimeOutsAreFailures()
    {
        scratch.Write(
            "mine.R",
            """
            function(data, label) {
              cat("chatter without a line end")
              fate <- rank(data$x)[1] %% 5
              if (fate == 1) stop("no\tluck with ", label)
              if (fate == 2) quit(status = 3)
              if (fate == 3) Sys.sleep(60)
              list(estimate = c(noise = runif(1), gaps = sum(is.na(data$y))), se = c(gaps = 2, noise = 1))
            }
            """
        );
        const string methods = """
            methods:
              - { kind: r, script: mine.R, terms: [noise, gaps], timeout: 1.5, arguments: { label: 'a\n $$b' } }
            """;
        string rows = Scratch.Rows(scratch.Run(Data + methods, "two", "--workers", "2"));
        Assert.All(
            [
                ",r,gaps,5,2,ok",
                ",error,,,,no luck with a\\n $b",
                ",error,,,,the process ended with status 3",
                ",error,,,,no answer within the time-out of 1.5 s",
            ],
            row => Assert.Contains(row, rows)
        );
        var noise = Csv.Parse(rows).With("term=noise", "status=ok");
        Assert.True(noise.DistinctBy(row => row["estimate"]).Count() > 1);

        // The manifest has the script, and the seed does not depend on the process that a replication meets.
        File.Delete(scratch["mine.R"]);
        Directory.Delete(scratch["two/parts"], recursive: true);
        Scratch.Sim("resume", scratch["two"], "--workers", "3").Succeeded();
        Assert.Equal(rows, Scratch.Rows(scratch["two"]));
    }

    [RFact]
    public void AScriptThatDoesNotLoadIsRefusedBeforeAnyWork()
    {
        scratch.Write("mine.R", "library(no.such.package)");
        string study = scratch.Write("study.yaml", Data + "methods: [{ kind: r, script: mine.R, terms: [a] }]");
        Scratch.Sim("run", study, "--out", scratch["run"]).Refused("line 4", "does not load", "no.such.package");
        Assert.False(Directory.Exists(scratch["run"]));
    }

    [LinuxFact]
    public void AnyLanguageCanSpeakTheProtocol()
    {
        scratch.Write(
            "count.sh",
            """
            printf '@sim\tdone\tok\n'
            while IFS=$'\t' read -r _ seed rows arguments; do
              read -r names
              gaps=0
              for ((i = 0; i < rows; i++)); do read -r x y; [ "$y" = NA ] && gaps=$((gaps + 1)); done
              printf '@sim\testimate\tgaps\t%s\tNA\n@sim\tdone\timproper\tjust counting\n' $gaps
            done
            """
        );
        string study = Data + "methods: [{ kind: external, command: [bash], script: count.sh, terms: [gaps] }]";
        var rows = Csv.Parse(Scratch.Rows(scratch.Run(study, "run")));
        Assert.Equal(12, rows.With("estimate=5", "status=improper", "reason=just counting").Count());
        File.AppendAllText(scratch["count.sh"], "\nexit 0");
        Scratch.Sim("run", scratch["study.yaml"], "--out", scratch["run"]).Refused("methods.external.code was");
        string unstartable = scratch.Write("study.yaml", study.Replace("[bash]", "[no-such-program]"));
        Scratch.Sim("check", unstartable).Refused("'no-such-program' cannot be started");
    }
}
