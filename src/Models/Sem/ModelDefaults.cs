namespace Sim.Models.Sem;

/// <summary>The function of lavaan whose defaults complete a model.</summary>
internal enum Convention
{
    Sem,

    /// <summary>The same as <see cref="Sem"/>, as in lavaan.</summary>
    Cfa,

    /// <summary>Intercepts of observed variables are 0, and those of factors are free.</summary>
    Growth,

    /// <summary>Only what is written, and the moments of covariates, are free.</summary>
    Lavaan,
}

/// <summary>What is assumed where a model is silent.</summary>
/// <param name="Convention">Whose defaults.</param>
/// <param name="StdLv">A factor gets its scale from a variance of 1, and not from its first loading.</param>
internal readonly record struct ModelDefaults(Convention Convention = Convention.Sem, bool StdLv = false);
