namespace Sim.Estimators.Analyses;

/// <summary>Which scale statistics to compute, and the settings of Mokken's item selection.</summary>
internal sealed record ScaleRules(
    bool Alpha = true,
    bool H = true,
    bool Clusters = true,
    bool ComparesWithOriginal = false,
    double LowerBound = 0.3,
    double Level = 0.05
);
