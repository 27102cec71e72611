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
    /// <summary>
    /// The expected values are those of R's aov(y ~ n * method * missing * term + Error(subject / (method * missing *
    /// term))).
    /// </summary>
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
        int serial = 0;
        foreach ((int at, Cell cell) in study.Grid.Cells.Index())
        {
            int missingLevel = at % 2 + 1;
            int sizeLevel = at / 2 + 1;
            for (int method = 1; method <= 3; method++)
            {
                Block block = BlankBlock(cell.Methods[method - 1].Id);
                foreach ((_, Fit fit) in block.Fits)
                {
                    for (int term = 0; term < block.Terms.Count; term++)
                    {
                        serial++;
                        double noise = Math.Sin(serial * serial);
                        fit.Estimates[term] = new Estimate(
                            noise + 0.2 * method * missingLevel + 0.3 * sizeLevel * method
                        );
                    }
                }
                var tally = new MethodTally(block.Terms, new TrueValues([], []), study.Rules, (_, _) => null);
                anova.Add(cell, block, tally);
            }
        }
        AnovaRow row = anova.Rows().Single();
        Assert.Equal(df1, row.Df1);
        Assert.Equal(df2, row.Df2);
        Expect.Near(f, row.F.Value, 1e-5);
        Expect.Near(eta2, row.Eta2.Value, 1e-7);
    }

    private static Block BlankBlock(string method)
    {
        TermList terms = TermList.Parse(["X~1", "Y~1"]);
        List<StoredFit> fits =
        [
            .. Enumerable.Range(1, 5).Select(replication => new StoredFit(replication, new Fit(terms))),
        ];
        return new Block(method, terms, fits);
    }
}
