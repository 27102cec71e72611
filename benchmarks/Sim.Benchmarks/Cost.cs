namespace Sim.Benchmarks;

/// <summary>What a whole process cost, start-up included.</summary>
internal sealed record Cost(double WallSeconds, double CpuSeconds, double PeakMegabytes);
