using Sim.Generators.Populations;
using Sim.Numerics;

namespace Sim.Generators.Missingness;

/// <summary>
/// Planned missingness (Graham et al., 2006): the cases are dealt at random, in equal numbers, to forms that each omit
/// some items.
/// </summary>
internal sealed class FormsMechanism(Targets[] omitted) : IMechanism
{
    public void Delete(Draw complete, Matrix data, RandomStream random, Workspace workspace)
    {
        Span<int> forms = workspace.Span<int>(data.Rows);
        for (int row = 0; row < forms.Length; row++)
        {
            forms[row] = row % omitted.Length;
        }
        random.Choose(forms, forms.Length);
        for (int row = 0; row < forms.Length; row++)
        {
            omitted[forms[row]].Delete(0, data, row);
        }
    }
}
