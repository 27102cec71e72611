using Sim.Estimators.Fits;
using Sim.Simulation.Conditions;
using Sim.Simulation.Grids;
using Sim.Simulation.Store;
using Sim.Simulation.Studies;
using Sim.Simulation.Summaries;
using Sim.Simulation.Tables;

namespace Sim.Tests.Simulation.Summaries;

public class AnovaTests
{
    /// <summary>The expected values are those of R's aov(y ~ n * method * missing * term + Error(subject / (method * missing * term))).</summary>
    [Theory]
    [InlineData("n", 1, 8, 15.9619531, 0.0969228905)]
    [InlineData("method", 2, 16, 95.09475322, 0.4316414886)]
    [InlineData("n:method", 2, 16, 3.20660687, 0.0145550045)]
    [InlineData("missing", 1, 8, 4.59461566, 0.03309012255)]
    [InlineData("n:missing", 1, 8, 1.31785523, 0.00949110746)]
    [InlineData("method:missing", 2, 16, 1.44930301, 0.00533488703)]
    [InlineData("n:method:missing", 2, 16, 1.55758763, 0.00573348288)]
    public void EachEffectEqualsRs(string effect, int df1, int df2, double f, double eta2)
    {
        Study study = Given.Study(
            Scratch.SmallStudy
                + $$"""
                  - { id: anova, targets: [means], anova: { between: [n], effects: ["{{effect}}"] } }
                groups: { means: ["*~1"] }
                """
        );
        var anova = new Anova(study.Tables[1].Anova, new TableLayout(study.Tables[1], study.Grid).Whole, study.Groups);
        double i = 0;
        foreach ((int at, Cell cell) in study.Grid.Cells.Index())
        {
            for (int method = 1; method <= 3; method++)
            {
                TermList terms = TermList.Parse(["X~1", "Y~1"]);
                var block = new Block(
                    cell.Methods[method - 1].Id,
                    terms,
                    [.. Enumerable.Range(1, 5).Select(replication => new StoredFit(replication, new Fit(terms)))]
                );
                foreach (
                    (Fit fit, int term) in from stored in block.Fits
                    from term in (int[])[0, 1]
                    select (stored.Fit, term)
                )
                {
                    fit.Estimates[term] = new Estimate(
                        Math.Sin(++i * i) + 0.2 * method * (at % 2 + 1) + 0.3 * (at / 2 + 1) * method
                    );
                }
                anova.Add(
                    cell,
                    block,
                    new MethodTally(block.Terms, new TrueValues([], []), study.Rules, (_, _) => null)
                );
            }
        }
        AnovaRow row = anova.Rows().Single();
        Assert.Equal((df1, df2), (row.Df1, row.Df2));
        Expect.Near(f, row.F.Value, 1e-5);
        Expect.Near(eta2, row.Eta2.Value, 1e-7);
    }

    [Fact]
    public void AnSdPooledOverCellsAndTermsEqualsThatOfAllTheirErrors()
    {
        using var scratch = new Scratch();
        string run = scratch.Run(
            Scratch.SmallStudy
                + """
                  - { id: sd, methods: [acml], targets: [means], measures: [pooled_sd], rows: [n] }
                groups: { means: ["*~1"] }
                """,
            "run"
        );
        var errors = Scratch
            .Sim("export", run, "--replications")
            .Csv.With("n=40", "method=acml")
            .Where(row => row["term"] is "X~1" or "Y~1")
            .Select(row => row.Number("estimate"));
        Expect.Near(
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(errors),
            Scratch.Sim("tables", run, "--table", "sd", "--format", "csv").Csv[0].Number("value"),
            1e-6
        );
    }
}
