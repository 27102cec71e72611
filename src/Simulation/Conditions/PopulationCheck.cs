using Sim.Generators.Populations;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Finds what a population's keys say to no effect.</summary>
internal sealed class PopulationCheck(Condition condition, Objections objections)
{
    private const string OfThresholds = "where 'thresholds' apply, since they cut standard scores";

    private readonly (Kind Kind, Section Options) opened = DataBuilder.OpenPopulation(
        condition.Cell.Recipe["population"]!
    );

    private Section Options => opened.Options;

    /// <summary>Whether a variable's own mean and variance are lost in its categories.</summary>
    private bool IsCut(int variable) =>
        condition.Population.Responses?.IsCut(variable) == true
        && Options.Choice(ThresholdKeys.Units.Name) == "standard";

    public void Run()
    {
        CheckShapes();
        switch (opened.Kind.Id)
        {
            case "normal":
                CheckBlocks(condition.Population.Variables);
                CheckBesideThresholds("means");
                CheckBesideThresholds("variances");
                break;
            case "model":
                CheckModel(ParameterTable.Parse(Options.Required("model").Source));
                break;
            case "mplt":
                CheckBlocks([.. Options.Required("traits").Entries.Select(trait => trait.Key)]);
                CheckClasses();
                break;
        }
    }

    private void CheckShapes()
    {
        IPopulation population = condition.Population;
        if (population.Remark is string remark)
        {
            objections.Warn(Options.Place, remark);
        }

        if (population is CutPopulation { HasExactMoments: false } && !condition.Analysis.HasOrdered)
        {
            objections.Warn(
                Options.Place,
                "the moments of these categories come from a fixed sample of two million cases, so the true values are good to "
                    + "about 0.001 standard deviations. Give 'true_values' where they are known."
            );
        }

        if (Options.Node[ShapeKeys.Method.Name] is not null)
        {
            bool isPlain = !Options.Changes(ShapeKeys.Skewness.Name) && !Options.Changes(ShapeKeys.Kurtosis.Name);
            objections.Idle(isPlain, Options, ShapeKeys.Method.Name, "without 'skewness' or 'kurtosis'");
        }

        if (Options.Node[DataKeys.Missing] is not null)
        {
            objections.Idle(Options[DataKeys.File] is null, Options, DataKeys.Missing, $"without a '{DataKeys.File}'");
        }
    }

    /// <summary>One cell is enough here: its results would be taken for those of another population.</summary>
    private void CheckBesideThresholds(string key)
    {
        double usual = Options.DefaultOf(key).Number();
        double[] values = VariableValues.Read(Options, key, condition.Population.Variables);
        if (values.Where((value, variable) => value != usual && IsCut(variable)).Any())
        {
            objections.Warn(
                Options.PlaceOf(key),
                $"'{key}' has no effect {OfThresholds}. Remove it there, or move the thresholds."
            );
        }
    }

    private void CheckBlocks(IReadOnlyList<string> variables)
    {
        HashSet<(int, int)> later = [];
        foreach ((int index, Section block) in Options.Children("correlations").Index().Reverse())
        {
            IReadOnlyList<Node> sides = block["between"]?.Items ?? block.List("within");
            int[] first = (block["within"] ?? sides[0]).PositionsIn(variables);
            int[] second = (block["within"] ?? sides[1]).PositionsIn(variables);
            int before = later.Count;
            later.UnionWith(from i in first from j in second where i != j select (Math.Min(i, j), Math.Max(i, j)));
            objections.WarnIfAlways(
                later.Count == before,
                block.Place,
                $"block {index}",
                $"block {index + 1} of 'correlations' has no effect: it has no pair of variables that a later block "
                    + "does not set. Correct its variables, or move it down."
            );
        }
    }

    private void CheckModel(ParameterTable model)
    {
        RangeCheck.Run(model, model.Observed.Concat(model.Latent), objections);
        bool solvesNone = !model.Parameters.Any(p => p.IsVariance && (p.IsDefault || (p.Fixed ?? p.Start) is null));
        objections.Idle(solvesNone, Options, "unit_variances", "where every variance is written");
        Parameter? intercept = model.Syntax.Parameters.FirstOrDefault(p =>
            p.Kind == TermKind.Intercept && (p.Fixed ?? p.Start) != 0
        );
        if (intercept is not null && Enumerable.Range(0, condition.Population.Variables.Count).All(IsCut))
        {
            objections.Warn(
                intercept.Place,
                $"intercepts have no effect {OfThresholds}. Remove them there, or move the thresholds."
            );
        }
        if (model.Syntax is { Definitions: [Definition defined, ..], Constraints: [] })
        {
            objections.Warn(
                defined.Place,
                $"'{defined.Name} :=' has no effect in a population. Define it in the analysis model."
            );
        }
    }

    private void CheckClasses()
    {
        if (Options["class_variable"] is not null)
        {
            objections.WarnIfAlways(
                Options.List("class_means").Count < 2,
                Options.PlaceOf("class_variable"),
                "one class",
                "'class_variable' is constant, since there is one class. Give several 'class_means', or remove it."
            );
        }
    }
}
