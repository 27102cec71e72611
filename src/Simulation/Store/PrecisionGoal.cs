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
    public string Text => new MeasureValue(Measure, Target, Mcse).Text;

    public static PrecisionGoal Parse(string text, int block, int? cap)
    {
        var place = new Place(Option);
        return MeasureValue.Parse(text, place) is { Value: > 0 } given
            ? new PrecisionGoal(given.Measure, given.Target, given.Value, block, cap)
            : throw place.Fault(
                $"'{text}' is not MEASURE=VALUE or MEASURE:TERM=VALUE with a positive value, as in bias=0.002."
            );
    }

    public static PrecisionGoal Read(Node node)
    {
        if (node["measure"] is not Node measure || node["mcse"] is not Node mcse || node["block"] is not Node block)
        {
            throw node.Expected("a mapping with a measure, an mcse and a block");
        }
        return new PrecisionGoal(
            MeasureList.Read(measure),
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
