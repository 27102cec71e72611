using Sim.Models.Syntax;

namespace Sim.Models.Sem;

/// <summary>Turns <c>equal("F=~x2")</c> into a label that the two parameters share.</summary>
internal static class EqualModifiers
{
    public static List<Parameter> AsLabels(IEnumerable<Parameter> table)
    {
        List<Parameter> parameters = [.. table];
        for (int i = 0; i < parameters.Count; i++)
        {
            if (parameters[i].EqualTo is not string name)
            {
                continue;
            }
            Term term = Term.Parse(name);
            int target = parameters.FindIndex(p => p.Label == name || p.Term == term);
            if (target < 0)
            {
                throw parameters[i]
                    .Place.Fault($"equal() names '{name}', which the model lacks. Name a parameter, as in \"F=~x2\".");
            }
            string? own = parameters[i].Label;
            string shared = parameters[target].Label ?? own ?? parameters[target].Term.Text;
            parameters[target] = parameters[target] with { Label = shared };
            parameters[i] = parameters[i] with { Label = shared, EqualTo = null };
            parameters = [.. parameters.Select(p => own is not null && p.Label == own ? p with { Label = shared } : p)];
        }
        return parameters;
    }
}
