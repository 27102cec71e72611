using System.Collections.Concurrent;
using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Sem;
using Sim.Numerics;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation;

/// <summary>One of Sim's methods, to apply to a data set or to build an estimator on. Threads can share it.</summary>
public sealed class BuiltInEstimator : IEstimator
{
    private readonly Kind<Analysis, IMethod> kind;
    private readonly Section options;
    private readonly ParameterTable? model;
    private readonly List<Scale> scales;
    private readonly string[] auxiliary;

    /// <summary>Imputation goes from left to right, so the method is prepared for each order of columns.</summary>
    private readonly ConcurrentDictionary<string, (Analysis Analysis, IMethod Method)> prepared = new();
    private readonly ConcurrentBag<(Workspace Kept, Workspace Scratch)> idleWorkspaces = [];

    /// <summary>Takes what a study file has under the keys of the same names.</summary>
    /// <param name="method">An id such as <c>fiml</c>, or with options: <c>{ kind: mi-pmm, donors: 3 }</c>.</param>
    /// <param name="model">In lavaan syntax. Without one, the scales' alpha and H are estimated.</param>
    /// <param name="scales">One a line, as in <c>X = mean(x1..x8)</c>.</param>
    /// <param name="auxiliary">Variables outside the model, as in <c>age, z1..z3</c>.</param>
    /// <exception cref="InputException">One of them cannot be read, or they do not go together.</exception>
    public BuiltInEstimator(string method, string? model = null, string? scales = null, string? auxiliary = null)
    {
        Node written = YamlReader.Parse(TextOf(method, nameof(method)));
        MapNode mapping = written as MapNode ?? MapNode.Empty(written.Place).With("kind", written);
        (kind, options) = Kind.Open(mapping, MethodKinds.All, "method");
        this.model = model is null ? null : ParameterTable.Parse(TextOf(model, nameof(model)));
        this.scales = scales is null ? [] : ScaleParser.Parse(TextOf(scales, nameof(scales)));
        this.auxiliary = [.. Names.Split(auxiliary ?? "", new Place(nameof(auxiliary)))];

        IMethod built = Prepare(NeededColumns()).Method;
        if (this.auxiliary.Length > 0 && !built.UsesAuxiliary)
        {
            throw new Place(nameof(auxiliary)).Fault($"{kind.Id} makes no use of auxiliary variables. Leave them out.");
        }
        Terms = [.. built.Terms.Select(term => term.Text)];
    }

    /// <inheritdoc/>
    public IReadOnlyList<string> Terms { get; }

    /// <summary>Analyses one data set. A fit that fails is a status, not an exception.</summary>
    /// <param name="data">It may have other variables too, in any order.</param>
    /// <param name="random">Seeds an imputation method. One number is drawn from it.</param>
    /// <exception cref="InputException">A variable is not in the data, or the method cannot take such data.</exception>
    public Estimation Estimate(DataSet data, Random random)
    {
        (Analysis analysis, IMethod method) = prepared.GetOrAdd(string.Join('\n', data.Names), _ =>
            Prepare(data.Names)
        );
        if (!idleWorkspaces.TryTake(out (Workspace Kept, Workspace Scratch) workspaces))
        {
            workspaces = (new Workspace(), new Workspace());
        }
        Fit fit;
        using (workspaces.Kept.Scope())
        using (workspaces.Scratch.Scope())
        {
            var sample = new Sample(analysis, data, null, workspaces.Kept, workspaces.Scratch);
            fit = method.Apply(sample, RandomStream.FromSeed(random.NextInt64()));
        }
        idleWorkspaces.Add(workspaces);
        return new Estimation(
            fit.Outcome.Status,
            fit.Outcome.Reason,
            [.. fit.Terms.Zip(fit.Estimates, TermEstimate.From)]
        );
    }

    private static SourceText TextOf(string text, string argument) =>
        new(text.ReplaceLineEndings("\n"), new Place(argument, 1));

    private string[] NeededColumns()
    {
        IEnumerable<string> items = scales.SelectMany(scale => scale.Items).Select(item => item.Name);
        IEnumerable<string> unscaled = (model?.Measured ?? []).Except(scales.Select(scale => scale.Name));
        string[] covariate = options.Node["covariate"] is Node name ? [name.Text] : [];
        return
        [
            .. items
                .Union(unscaled)
                .Union(auxiliary)
                .Union(covariate)
                .Union(MethodKinds.AuxiliaryOf(options.Node) ?? []),
        ];
    }

    private (Analysis Analysis, IMethod Method) Prepare(IReadOnlyList<string> columns)
    {
        foreach (string name in auxiliary)
        {
            columns.Find(name, new Place(nameof(auxiliary)));
        }
        var analysis = new Analysis(columns, scales, model, auxiliary, new FitRules()) { Place = options.Place };
        return (analysis, kind.Build(options, analysis));
    }
}
