using Sim.Estimators.Fits;
using Sim.Models.Syntax;

namespace Sim.Tests.Estimators.Sem;

/// <summary>Phantoms, constraints and bounds, against answers that lavaan 0.6-14 wrote, or for bounds 0.6-20.</summary>
public class StoredAnswerTests
{
    public static IEnumerable<object[]> Names =>
        Directory
            .GetFiles(Scratch.Fixture("syntax"), "*.lav")
            .Select(path => new object[] { Path.GetFileNameWithoutExtension(path) });

    [Theory]
    [MemberData(nameof(Names))]
    public void TheFitIsLavaans(string name)
    {
        var rows = Csv.Parse(File.ReadAllText(Scratch.Fixture("lavaan/complete.csv")));
        string[] columns = [.. rows[0].Keys];
        Dense data = Dense.Build.Dense(rows.Count, columns.Length, (i, j) => rows[i].Number(columns[j]));
        var model = new DrawnModel(name, File.ReadAllText(Scratch.Fixture($"syntax/{name}.lav")), columns, data.Ours());
        LavaanAnswer theirs = LavaanAnswer.Read(Scratch.Fixture($"syntax/{name}.answer"));
        Fit ours = PairedFit.FitOf(model);

        Assert.Equal(theirs.IsAdmissible, ours.Outcome.IsOk);
        Assert.Equal(theirs.Df, ours[Term.Df].Value);
        Expect.Near(theirs.Criterion, ours[Term.LogLikelihood].Value, 1e-4);
        Expect.Each(theirs.Estimates, pair =>
        {
            // Where a constraint holds a parameter still, lavaan's variance is 0 up to rounding, of either sign.
            Estimate own = ours[Term.Parse(pair.Key)];
            Expect.Near(pair.Value.Value, own.Value, 1e-3, pair.Key);
            Expect.Near(double.IsNaN(pair.Value.Se) ? 0 : pair.Value.Se, own.Se, 1e-4, $"se of {pair.Key}");
        });
    }
}
