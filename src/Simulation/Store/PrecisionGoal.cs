using System.Text.Json.Nodes;
using Sim.Models.Input;
using Sim.Simulation.Measures;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Store;

/// <summary>
/// <c>--until-mcse</c>: add blocks of replications to a cell until a measure's Monte Carlo error is small enough.
/// </summary>
/// <param name="Measure">The measure.</param>
/// <param name="Target">A term or group; null for every stored term, or for a measure of whole fits.</param>
/// <param name="Mcse">The largest error to accept.</param>
/// <param name="Block">Replications added at a time.</param>
/// <param name="Cap">The most replications; null for ten times the first number.</param>
internal sealed record PrecisionGoal(string Measure, string? Target, double Mcse, int Block, int? Cap)
{
    public const string Option = "--until-mcse";

    /// <summary>As <see cref="Parse"/> reads it.</summary>
    public string Text
    {
        get
        {
            string subject = Target is null ? Measure : $"{Measure}:{Target}";
            return $"{subject}={Numbers.Exact(Mcse)}";
        }
    }

    public static PrecisionGoal Parse(string text, int block, int? cap)
    {
        var place = new Place(Option);
        int equals = text.LastIndexOf('=');
        if (equals < 0 || !Numbers.TryParse(text.AsSpan(equals + 1), out double mcse) || mcse <= 0)
        {
            throw place.Fault(
                $"'{text}' is not MEASURE=VALUE or MEASURE:TERM=VALUE with a positive value, as in bias=0.002."
            );
        }
        string[] names = text[..equals].Split(':', 2, StringSplitOptions.TrimEntries);
        string[] measures =
        [
            .. MeasureList.Ids.Where(id => !MeasureList.IsOfPopulation(id) && id != MeasureList.PooledSd),
        ];
        string measure = measures[measures.Find(names[0], place, "measure")];
        string? target = names.ElementAtOrDefault(1);
        return new PrecisionGoal(measure, target, mcse, block, cap);
    }

    public static PrecisionGoal Read(Node node)
    {
        if (node["measure"] is not Node measure || node["mcse"] is not Node mcse || node["block"] is not Node block)
        {
            throw node.Expected("a mapping with a measure, an mcse and a block");
        }
        return new PrecisionGoal(
            measure.OneOf(MeasureList.Ids),
            node["target"]?.Text,
            mcse.Number(least: 0),
            block.Whole(1, Limits.Replications),
            node["cap"]?.Whole(1, Limits.Replications)
        );
    }

    public JsonObject ToJson() =>
        new()
        {
            ["measure"] = Measure,
            ["target"] = Target,
            ["mcse"] = Mcse,
            ["block"] = Block,
            ["cap"] = Cap,
        };
}
