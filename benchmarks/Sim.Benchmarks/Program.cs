using Sim.Benchmarks;
using Sim.Reports.Formats;

OrderedDictionary<string, Func<string[], IEnumerable<Table>>> benchmarks = new()
{
    ["studies"] = AgainstR.Run,
    ["methods"] = AgainstR.ByMethod,
    ["inference"] = Inference.Run,
    ["fastest"] = _ => Fastest.Run(),
    ["kernels"] = _ => KernelRates.Run(),
    ["workers"] = _ => [Scaling.ByWorkers()],
    ["rows"] = studies => [Scaling.ByCases(studies)],
    ["items"] = _ => LongQuestionnaires.Run(),
    ["start"] = StartUp.Run,
    ["memory"] = _ => Scaling.Memory(),
};
if (args.Length == 0 || !benchmarks.TryGetValue(args[0], out Func<string[], IEnumerable<Table>>? chosen))
{
    Console.Error.WriteLine($"usage: benchmarks/run {string.Join('|', benchmarks.Keys)} [STUDY... or SIM...]");
    return 2;
}
TableFormats.Write(chosen(args[1..]), "md", Console.Out);
return 0;
