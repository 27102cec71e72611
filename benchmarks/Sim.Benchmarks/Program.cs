using Sim.Benchmarks;
using Sim.Reports.Formats;

OrderedDictionary<string, Func<string[], IEnumerable<Table>>> benchmarks = new()
{
    ["studies"] = AgainstR.Run,
    ["fastest"] = _ => Fastest.Run(),
    ["kernels"] = _ => Kernels.Run(),
    ["scaling"] = _ => Scaling.Run(),
    ["memory"] = _ => Scaling.Memory(),
};
if (args.Length == 0 || !benchmarks.TryGetValue(args[0], out Func<string[], IEnumerable<Table>>? chosen))
{
    Console.Error.WriteLine($"usage: benchmarks/run {string.Join('|', benchmarks.Keys)} [STUDY...]");
    return 2;
}
TableFormats.Write(chosen(args[1..]), "md", Console.Out);
return 0;
