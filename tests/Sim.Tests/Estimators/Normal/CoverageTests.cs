using System.Globalization;
using Sim.Estimators.Normal;
using Sim.Numerics;

namespace Sim.Tests.Estimators.Normal;

/// <summary>Covariances that the data cannot tell. The columns are a to e, and one factor underlies them.</summary>
public sealed class CoverageTests : IDisposable
{
    private const int Cases = 200;
    private const string OneFactor = "F =~ c + a + b + d";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>The first cases lack a and the last lack b. Those between have both.</summary>
    private static Matrix Forms(int together)
    {
        Matrix data = Given.Data(Cases, 5, 0, seed: 3);
        for (int i = 0; i < Cases - together; i++)
        {
            bool isFirstHalf = i < Cases / 2;
            data[isFirstHalf ? i : i + together, isFirstHalf ? 0 : 1] = double.NaN;
        }
        return data;
    }

    /// <summary>b is 0 or 1, and a is asked only where it is 1.</summary>
    private static Matrix Skipped()
    {
        Matrix data = Given.Data(Cases, 5, 0, seed: 3);
        for (int i = 0; i < Cases; i++)
        {
            data[i, 1] = data[i, 1] > 1 ? 1 : 0;
            data[i, 0] = data[i, 1] == 1 ? data[i, 0] : double.NaN;
        }
        return data;
    }

    private static double Value(Outputs fit, string term) =>
        fit.Succeeded().Csv.With($"term={term}").Single().Number("estimate");

    [Fact]
    public void APairNeedsThreeCasesInWhichBothVary()
    {
        Assert.All([0, 1, 2], cases =>
            Assert.Equal([new UnknownPair(0, 1, cases)], Coverage.UnknownPairs(Forms(cases)))
        );
        Assert.Empty(Coverage.UnknownPairs(Forms(3)));
        UnknownPair skipped = Assert.Single(Coverage.UnknownPairs(Skipped()));
        Assert.Equal("'b' is constant where 'a' is observed", skipped.Describe(["a", "b"]));
    }

    [Theory]
    [InlineData("mi-norm,mi-pmm,mni,tw-e,tw-fl-tw,tsml,figls", OneFactor, null)]
    [InlineData("fiml,acml", "c ~ a + b", null)]
    [InlineData("acml,mi-norm,tsml", "c ~ S", "S = mean(a, b)")]
    [InlineData("acml", "S ~ T", "S = mean(a, c)\nT = mean(b, d)")]
    [InlineData("mi-pmm,mni,tw-e", null, "S = sum(a, b, c)")]
    public void AMethodThatNeedsAnUnknownCovarianceFails(string methods, string model, string scales) =>
        Assert.All([Forms(0), Forms(2), Skipped()], data =>
        {
            Outputs fit = Fit(data, methods, model, scales);
            Assert.NotEqual(0, fit.Status);
            Assert.DoesNotContain(",ok", fit.Out);
            Assert.All(methods.Split(','), method => Assert.Contains($"error: {method}: ", fit.Error));
        });

    [Fact]
    public void AnAuxiliaryVariableConcernsOnlyTheMethodsThatUseIt()
    {
        Outputs fit = Fit(Forms(0), "mi-norm,tsml,tw-e,acml", "F =~ c + a + d", null, "--auxiliary", "b");
        Assert.Equal(["tw-e", "acml"], fit.Csv.With("status=ok").Select(row => row["method"]).Distinct());
        Assert.Contains("mi-norm: improper: 'a' and 'b' are never observed together", fit.Error);
    }

    /// <summary>With c and d complete, the saturated likelihood factors into two regressions on them.</summary>
    [Theory]
    [InlineData("fiml")]
    [InlineData("acml")]
    public void ARestrictedModelIsTestedOnTheMomentsThatTheDataGive(string method)
    {
        Outputs saturated = Fit(Forms(0), method, "a + b ~ c + d; a ~~ 0*b", null);
        Assert.Equal((0, 0), (Value(saturated, "df"), Value(saturated, "chisq")));
        Outputs restricted = Fit(Forms(0), method, OneFactor, null);
        Assert.Equal(1, Value(restricted, "df"));
        Expect.Near(2 * (Value(saturated, "logl") - Value(restricted, "logl")), Value(restricted, "chisq"), 1e-6);
    }

    [Fact]
    public void APairInTwoCasesLeavesARestrictedModelWithoutATest()
    {
        Outputs fit = Fit(Forms(2), "fiml", OneFactor, null);
        Assert.All(fit.Csv, row => Assert.Equal("ok", row["status"]));
        Assert.Equal(double.NaN, Value(fit, "pvalue"));
    }

    private Outputs Fit(Matrix data, string methods, string model, string scales, params string[] more)
    {
        static string Cell(double value) => double.IsNaN(value) ? "NA" : value.ToString(CultureInfo.InvariantCulture);
        IEnumerable<string> rows = Enumerable
            .Range(0, data.Rows)
            .Select(i => string.Join(',', data.Row(i).ToArray().Select(Cell)));
        string[] Option(string flag, string text) =>
            text is null ? [] : [$"--{flag}", scratch.Write($"{flag}.txt", text)];
        string file = scratch.Write("data.csv", string.Join('\n', rows.Prepend("a,b,c,d,e")));
        return Scratch.Sim([
            "fit",
            file,
            .. Option("model", model),
            .. Option("scales", scales),
            "--method",
            methods,
            "--format",
            "csv",
            .. more,
        ]);
    }
}
