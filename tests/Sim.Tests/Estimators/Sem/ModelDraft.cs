using Sim.Numerics;

namespace Sim.Tests.Estimators.Sem;

/// <summary>The lines of a model and the columns of its data, as a family adds them.</summary>
internal sealed class ModelDraft(RandomStream random)
{
    private static readonly int[] Sizes = [50, 50, 75, 100, 150, 250, 500];

    private readonly List<string> lines = [];
    private readonly OrderedDictionary<string, double[]> columns = [];
    private readonly int cases = Sizes[random.Below(Sizes.Length)];

    public double Between(double low, double high) => low + (high - low) * random.Uniform();

    public int Count(int fewest, int most) => fewest + random.Below(most - fewest + 1);

    public bool Chance(double probability) => random.Uniform() < probability;

    /// <summary>A size between the two limits, which is negative one time in five.</summary>
    public double Signed(double low, double high) => (Chance(0.2) ? -1 : 1) * Between(low, high);

    public void Write(string line) => lines.Add(line);

    /// <summary>A mean, plus weighted causes, plus normal noise.</summary>
    public double[] Variable(double mean, double noise, params (double Weight, double[] Values)[] causes) =>
        [
            .. Enumerable
                .Range(0, cases)
                .Select(i => mean + noise * random.Normal() + causes.Sum(cause => cause.Weight * cause.Values[i])),
        ];

    /// <summary>Puts a variable into the data, and returns its name.</summary>
    public string Observe(double[] values)
    {
        string name = $"x{columns.Count + 1}";
        columns[name] = values;
        return name;
    }

    /// <param name="family">Its name.</param>
    /// <param name="sharesUnit">Whether the model holds only if all variables have one unit.</param>
    public DrawnModel Finish(string family, bool sharesUnit)
    {
        bool hasOwnUnits = !sharesUnit && Chance(0.4);
        double common = Chance(0.4) ? 1 : Unit();
        double missing = Chance(0.5) ? 0 : Between(0.05, 0.3);
        var data = new Matrix(cases, columns.Count);
        foreach ((int j, double[] values) in columns.Values.Index())
        {
            double unit = hasOwnUnits ? Unit() : common;
            for (int i = 0; i < cases; i++)
            {
                // The first variable is complete, and the others are missing more often where it is high.
                double rate = columns["x1"][i] > columns["x1"][0] ? 1.3 * missing : 0.7 * missing;
                data[i, j] = j > 0 && Chance(rate) ? double.NaN : unit * values[i];
            }
        }
        return new DrawnModel(family, string.Join('\n', lines), [.. columns.Keys], data);
    }

    private double Unit() => Math.Pow(10, Between(-3, 4));
}
