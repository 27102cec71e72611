using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Sim.Estimators.Fits;

namespace Sim.Tests.Estimators.Sem;

/// <summary>What lavaan makes of a drawn model. The criterion is the log-likelihood, or with an estimator the chi-square.</summary>
internal sealed record LavaanAnswer(
    bool HasConverged,
    bool IsAdmissible,
    double Criterion,
    double Df,
    Dictionary<string, Estimate> Estimates
)
{
    /// <summary>One R process fits the models whose answers are not yet in the folder.</summary>
    public static LavaanAnswer[] Of(IReadOnlyList<DrawnModel> models, string folder)
    {
        Directory.CreateDirectory(folder);
        string[] names = [.. models.Select(model => Path.Combine(folder, NameOf(model)))];
        List<string> waiting = [];
        foreach ((DrawnModel model, string name) in models.Zip(names))
        {
            if (!File.Exists($"{name}.answer"))
            {
                File.WriteAllText($"{name}.lav", model.Syntax + "\n");
                File.WriteAllText($"{name}.csv", model.Csv);
                File.WriteAllText($"{name}.method", model.Method + "\n");
                waiting.Add(name);
            }
        }
        if (waiting.Count > 0)
        {
            string list = Path.Combine(folder, "waiting");
            File.WriteAllLines(list, waiting);
            string script = models[0].Estimator is null ? "differential.R" : "differential-inference.R";
            var start = new ProcessStartInfo("Rscript", [Scratch.Fixture(script), list]);
            start.Environment["OPENBLAS_NUM_THREADS"] = "1";
            using var r = Process.Start(start);
            r.WaitForExit();
            Assert.Equal(0, r.ExitCode);
        }
        return [.. names.Select(name => Read($"{name}.answer"))];
    }

    /// <summary>A digest of the model and its data, so that a kept answer cannot be that of another.</summary>
    public static string NameOf(DrawnModel model) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(model.Method + model.Syntax + model.Csv)))[
            ..16
        ];

    public static LavaanAnswer Read(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return new LavaanAnswer(
            bool.Parse(rows[0][0]),
            bool.Parse(rows[0][1]),
            Number(rows[0][2]),
            Number(rows[0][3]),
            rows[1..].ToDictionary(row => row[0], row => new Estimate(Number(row[1]), Number(row[2])))
        );
    }

    private static double Number(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}
