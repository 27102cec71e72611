using Sim.Models.Syntax;

namespace Sim.Estimators.Fits;

/// <summary>The fit indices that come in a plain, a scaled and a robust version.</summary>
internal sealed class IndexNames(string suffix)
{
    public Term Cfi { get; } = Term.Named("cfi" + suffix);

    public Term Tli { get; } = Term.Named("tli" + suffix);

    public Term Rmsea { get; } = Term.Named("rmsea" + suffix);

    public Term RmseaLower { get; } = Term.Named("rmsea.ci.lower" + suffix);

    public Term RmseaUpper { get; } = Term.Named("rmsea.ci.upper" + suffix);

    public IReadOnlyList<Term> All => [Cfi, Tli, Rmsea, RmseaLower, RmseaUpper];
}
