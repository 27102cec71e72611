using Sim.Reports.Formats;

namespace Sim.Benchmarks;

/// <summary><c>sim fit --method tsml</c> on scales of ten items, with 5,000 cases and a tenth missing at random.</summary>
internal static class LongQuestionnaires
{
    private const int ItemsInScale = 10;

    public static IEnumerable<Table> Run()
    {
        Row[] rows = [Measure(scales: 10), Measure(scales: 30)];
        return [Table.Plain(["items"], ["wall, s", "CPU, s", "MB"], rows) with { Title = "tsml on all cores" }];
    }

    private static Row Measure(int scales)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sim-benchmark-");
        string PathOf(string name) => Path.Combine(folder.FullName, name);
        try
        {
            int[] numbers = [.. Enumerable.Range(1, scales)];
            File.WriteAllText(PathOf("study.yaml"), Study(numbers));
            File.WriteAllLines(PathOf("scales.txt"), numbers.Select(scale => $"S{scale} = mean({ItemsOf(scale)})"));
            File.WriteAllText(PathOf("model.lav"), $"F =~ {string.Join(" + ", numbers.Select(scale => $"S{scale}"))}");
            Child.Sim("run", PathOf("study.yaml"), "--out", PathOf("run"));
            Child.Sim("replay", PathOf("run"), "--rep", "1", "--data", PathOf("data.csv"));
            string[] analysis = ["--scales", PathOf("scales.txt"), "--model", PathOf("model.lav"), "--method", "tsml"];
            Cost cost = Child.Sim(["fit", PathOf("data.csv"), .. analysis]);
            Field[] fields =
            [
                Field.Of(cost.WallSeconds, 1),
                Field.Of(cost.CpuSeconds, 1),
                Field.Of(cost.PeakMegabytes, 0),
            ];
            return new Row([$"{scales * ItemsInScale}"], fields);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string ItemsOf(int scale) => $"x{(scale - 1) * ItemsInScale + 1}..x{scale * ItemsInScale}";

    private static string Study(int[] scales)
    {
        string all = $"x1..x{scales.Length * ItemsInScale}";
        IEnumerable<string> blocks = scales.Select(scale => $"{{ within: {ItemsOf(scale)}, r: 0.5 }}");
        return $$"""
            replications: 1
            population:
              kind: normal
              n: 5000
              variables: {{all}}
              correlations: [{ within: {{all}}, r: 0.2 }, {{string.Join(", ", blocks)}}]
            missingness: [{ kind: mcar, items: {{all}}, rate: 0.1 }]
            model: x1 ~ x2
            methods: [listwise]
            """;
    }
}
