using Sim.Models.Input;

namespace Sim.Reports.Comparison;

/// <summary>How many values were judged, and how many of them agree. Misprints are not judged.</summary>
internal readonly record struct Agreement(int Agreeing, int Judged)
{
    public double Percent => 100.0 * Agreeing / Judged;

    public static Agreement Of(IEnumerable<Verdict> verdicts)
    {
        int agreeing = verdicts.Count(verdict => verdict.Word == Verdict.Agrees);
        return new Agreement(agreeing, agreeing + verdicts.Count(verdict => verdict.Word == Verdict.Differs));
    }

    public override string ToString() =>
        $"{Agreeing} of the {Judged} judged values agree ({Numbers.Fixed(Percent, 1)}%)";
}
