using System.Text.Json.Serialization;

namespace Sim.Simulation.Store;

/// <summary>Which rows a block holds.</summary>
/// <param name="Method">The method's id.</param>
/// <param name="Terms">Which list of terms each replication has a row for.</param>
/// <param name="Runs">The replications, as triples of first, count and step.</param>
/// <param name="Origin">What made the rows; see <see cref="Provenance"/>. Null in format 1.</param>
internal sealed record BlockIndex(string Method, int Terms, int[] Runs, string? Origin = null)
{
    private const int NumbersPerRun = 3;

    [JsonIgnore]
    public int Count => Runs.Chunk(NumbersPerRun).Sum(run => run[1]);

    public static int[] RunsOf(List<StoredFit> fits)
    {
        List<int> runs = [];
        int start = 0;
        while (start < fits.Count)
        {
            int first = fits[start].Replication;
            int step = start + 1 < fits.Count ? fits[start + 1].Replication - first : 1;
            int count = 1;
            while (start + count < fits.Count && fits[start + count].Replication == first + count * step)
            {
                count++;
            }
            runs.AddRange([first, count, step]);
            start += count;
        }
        return [.. runs];
    }

    public IEnumerable<int> Replications()
    {
        foreach (int[] run in Runs.Chunk(NumbersPerRun))
        {
            int first = run[0];
            int count = run[1];
            int step = run[2];
            for (int i = 0; i < count; i++)
            {
                yield return first + i * step;
            }
        }
    }
}
