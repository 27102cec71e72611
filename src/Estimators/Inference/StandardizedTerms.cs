using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Estimators.Solutions;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Inference;

/// <summary>
/// <c>std[...]</c> and <c>r2[...]</c>, with standard errors by the delta method. Each is a function of the standardized
/// slots. As in lavaan, a definition is evaluated at the standardized values of its labels.
/// </summary>
internal sealed class StandardizedTerms : IDerivedTerms<Solution>
{
    private readonly SemModel model;
    private readonly Output[] outputs;

    public StandardizedTerms(SemModel model, Reporting reporting)
    {
        this.model = model;
        outputs =
        [
            .. OfParameters().Concat(OfDefinitions()).Concat(Explained()).Where(each => reporting.Asks(each.Term)),
        ];
        Terms = [.. outputs.Select(output => output.Term)];
    }

    public IReadOnlyList<Term> Terms { get; }

    public void AddTo(Fit fit, Solution solution, Matrix? covariance, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        ImpliedMoments implied = solution.Implied();
        Span<double> values = workspace.Doubles(model.Slots.Length);
        for (int slot = 0; slot < values.Length; slot++)
        {
            values[slot] = implied.ValueOf(model.Slots[slot]) * Standardization.FactorOf(model.Slots[slot], implied);
        }
        Matrix gradients = workspace.Matrix(outputs.Length, model.FreeCount);
        Matrix weighted = workspace.Matrix(outputs.Length, model.FreeCount);
        if (covariance is Matrix ofFree)
        {
            Matrix ofSlots = Standardization.Jacobian(implied, values, workspace);
            for (int k = 0; k < outputs.Length; k++)
            {
                foreach ((int slot, Expression derivative) in outputs[k].Gradient)
                {
                    Vectors.AddScaled(gradients.Vectors(k), derivative.Evaluate(values), ofSlots.Vectors(slot));
                }
            }
            Products.Multiply(gradients, ofFree, weighted);
        }
        for (int k = 0; k < outputs.Length; k++)
        {
            double variance = covariance is null ? double.NaN : Vectors.Dot(gradients.Vectors(k), weighted.Vectors(k));
            fit[outputs[k].Term] = new Estimate(outputs[k].Value.Evaluate(values), Math.Sqrt(Math.Max(0, variance)));
        }
    }

    /// <summary>The variance of what nothing explains is exactly 1.</summary>
    private Expression ValueOf(int position)
    {
        Slot slot = model.Slots[position];
        if (slot.Fixed == 0)
        {
            return 0;
        }
        bool isWhole = slot.Kind == TermKind.Scaling || (slot.IsVariance && model.PathsInto[slot.Row].Length == 0);
        return isWhole ? 1 : new Symbol(model.Table.Parameters[position].Term.Text, position);
    }

    private IEnumerable<Output> OfParameters() =>
        from parameter in model.Table.Parameters.Index()
        where
            model.Slots[parameter.Index] is { Fixed: not 0, Kind: not TermKind.Scaling }
            && !model.IsOfCorrelate(parameter.Item.Term)
        select new Output(ExtraTerms.StandardizedOf(model.ReportedAs(parameter.Item.Term)), ValueOf(parameter.Index));

    /// <summary>A label that several parameters share stands for the first.</summary>
    private IEnumerable<Output> OfDefinitions()
    {
        Dictionary<string, Expression> meanings = [];
        foreach ((int position, Parameter parameter) in model.Table.Parameters.Index())
        {
            if (parameter.Label is string label)
            {
                meanings.TryAdd(label, ValueOf(position));
            }
        }
        IReadOnlyList<Definition> definitions = model.Table.Syntax.Definitions;
        foreach (Definition definition in DefinitionOrder.Of(definitions))
        {
            meanings[definition.Name] = definition.Value.Replace(symbol => meanings[symbol.Name]);
        }
        return definitions.Select(each => new Output(Term.Indexed(ExtraTerms.Std, each.Name), meanings[each.Name]));
    }

    private IEnumerable<Output> Explained() =>
        from variable in model.Variables.Index()
        where model.PathsInto[variable.Index].Length > 0 && !model.Table.Correlates.Contains(variable.Item)
        select new Output(Term.Indexed(ExtraTerms.R2, variable.Item), 1 - ValueOf(model.VarianceOf[variable.Index]));
}
