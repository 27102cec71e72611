using Sim.Models.Input;

namespace Sim.Simulation.Measures;

/// <summary>
/// A measure of a term with a number, as an option gives them: <c>MEASURE=VALUE</c> or <c>MEASURE:TERM=VALUE</c>.
/// </summary>
internal sealed record MeasureValue(string Measure, string? Target, double Value)
{
    public string Text => $"{(Target is null ? Measure : $"{Measure}:{Target}")}={Numbers.Exact(Value)}";

    /// <summary>
    /// Null unless the text ends in a number. Refuses a measure that has no Monte Carlo error in one cell.
    /// </summary>
    public static MeasureValue? Parse(string text, Place place)
    {
        int equals = text.LastIndexOf('=');
        if (equals < 0 || !Numbers.TryParse(text.AsSpan(equals + 1), out double value))
        {
            return null;
        }

        string[] names = text[..equals].Split(':', 2, StringSplitOptions.TrimEntries);
        if (names[0] == "power")
        {
            throw place.Fault($"there is no measure 'power'. Write {TermMeasures.Rejection}.");
        }

        string[] measures =
        [
            .. MeasureList.Ids.Where(id => !MeasureList.IsOfPopulation(id) && id != MeasureList.PooledSd),
        ];
        string measure = QuantileMeasure.Of(names[0])?.Id ?? measures[measures.Find(names[0], place, "measure")];
        return new MeasureValue(measure, names.ElementAtOrDefault(1), value);
    }
}
