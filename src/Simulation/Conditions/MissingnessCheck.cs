using Sim.Generators.Missingness;
using Sim.Generators.Populations;
using Sim.Models.Input;
using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Finds the keys of a cell's mechanisms that have no effect, and missingness that only looks MAR.</summary>
internal sealed class MissingnessCheck(Condition condition, Objections objections)
{
    private const double NearlyNone = 0.001;

    private readonly IPopulation population = condition.Population;

    private readonly MechanismProfile[] mechanisms =
    [
        .. condition.Cell.Recipe["missingness"]!.Items.Zip(condition.Missingness, (node, built) =>
            new MechanismProfile(node, built, condition.Population)
        ),
    ];

    /// <summary>The columns that some method reads. A user's own method reads them all.</summary>
    private readonly HashSet<int> seen =
    [
        .. condition.Analysis.ItemColumns,
        .. condition.Cell.Methods.SelectMany(method => FurtherColumns(method, condition.Population.Variables)),
    ];

    public void Run()
    {
        var rates = new RateCheck(condition, objections);
        foreach ((int index, MechanismProfile mechanism) in mechanisms.Index())
        {
            string owner = $"mechanism {index}";
            double? implied = objections.Refusals.Try(() => mechanism.ByFormula?.Calibrate());
            objections.WarnIfAlways(
                implied is < NearlyNone or > 1 - NearlyNone,
                mechanism.Options.Place,
                $"{owner} implied rate",
                "this formula deletes nearly nothing or nearly everything. A name is the variable's own value, and z(x) its standard score; a chance is at most 1."
            );
            CheckKeys(mechanism, owner);
            CheckUnderlyingCause(mechanism);
            CheckIncompleteCause(mechanism);
            CheckUnseenCause(mechanism, owner);
            rates.Run(mechanism, mechanisms[..index]);
        }
    }

    private static IEnumerable<int> FurtherColumns(MethodRecipe method, IReadOnlyList<string> columns)
    {
        if (!AnalysisCheck.IsBuiltIn(method))
        {
            return Enumerable.Range(0, columns.Count);
        }
        string[] covariate = method.Options["covariate"] is Node name ? [name.Text] : [];
        return covariate.Concat(MethodKinds.AuxiliaryOf(method.Options) ?? []).Select(columns.IndexOf);
    }

    private void CheckKeys(MechanismProfile mechanism, string owner)
    {
        Section options = mechanism.Options;
        void Idle(bool isIdle, string key, string reason)
        {
            if (options.Node[key] is not null)
            {
                objections.Idle(isIdle, options, key, reason, owner);
            }
        }

        Idle(mechanism.Items.Length == 1, "together", "with one item");
        Idle(mechanism.Given.Length == 0, "tail", "without 'given'");
        Idle(mechanism.Given.Length == 0, "cutoff", "without 'given'");
        Idle(mechanism.Causes.Length == 0, "given", "where every row has the same chance, which is MCAR");
        Idle(mechanism.Given.Length == 0 && mechanism.Kind == "block", "given_as", "without 'given'");
        Idle(
            !mechanism.Causes.Any(cause => IsLost(cause, mechanism) || !seen.Contains(cause)),
            FormulaKinds.Mnar.Name,
            "where the methods see all that missingness depends on"
        );
        Idle(population is NormalPopulation, "given_as", "in a population that is neither cut nor skewed");
        bool isSameScore =
            population is MpltPopulation or StructuralPopulation or ResampledPopulation or IndependentSources
            && mechanism.Kind != "cutoff";
        Idle(isSameScore, "given_as", "in this population, whose standard scores are those of its values");
        objections.WarnIfAlways(
            !mechanism.Items.Any(seen.Contains),
            options.Place,
            $"{owner} items",
            "this mechanism deletes nothing that a method reads. Check its items against the scales and the model."
        );
        if (mechanism.Kind == "weighted")
        {
            foreach ((int index, Section rule) in options.Children("weights").Index())
            {
                objections.WarnIfAlways(
                    IsIdle(rule, mechanism),
                    rule.Place,
                    $"{owner} rule {index}",
                    $"rule {index + 1} of 'weights' covers no value or all alike, so its weight or its 'given' has no "
                        + "effect. Set 'at_least' or 'at_most' within the range of the values."
                );
            }
        }
    }

    private bool IsIdle(Section rule, MechanismProfile mechanism)
    {
        double least = rule["at_least"]?.Number() ?? double.NegativeInfinity;
        double most = rule["at_most"]?.Number() ?? double.PositiveInfinity;
        int[] items = rule["items"] is Node own ? mechanism.PositionsOf(own) : mechanism.Items;
        int[] looked = rule["given"] is Node given ? mechanism.PositionsOf(given) : items;

        bool CoversNone(int variable) =>
            population.CategoriesOf(variable) is (int lowest, int highest)
                ? Math.Ceiling(Math.Max(least, lowest)) > Math.Min(most, highest)
                : least >= most;

        bool CoversAll(int variable) =>
            population.CategoriesOf(variable) is (int lowest, int highest)
                ? least <= lowest && most >= highest
                : double.IsInfinity(least) && double.IsInfinity(most);

        bool weighsItems = items.Length < mechanism.Items.Length && rule["given"] is null;
        return looked.All(CoversNone) || (looked.All(CoversAll) && !weighsItems);
    }

    private void CheckUnderlyingCause(MechanismProfile mechanism)
    {
        int cause = mechanism.Causes.FirstOrDefault(population.IsReshaped, -1);
        if (
            cause < 0
            || mechanism.GivenAs is not null
            || mechanism.Kind == "weighted"
            || mechanism.ByFormula is not null
            || CutsAtThreshold(mechanism, cause)
        )
        {
            return;
        }
        string problem = population.CategoriesOf(cause) is not null
            ? "before it is cut, which no method sees, so it is not MAR for the analyst"
            : "before it is skewed, which no method sees, so it is MAR only if skewing keeps the scores' order";
        objections.Warn(
            mechanism.Options.Place,
            $"missingness depends on '{population.Variables[cause]}' {problem}. "
                + "Write 'given_as: observed', or 'given_as: underlying' if this is meant."
        );
    }

    /// <summary>Then the category tells which rows are at risk.</summary>
    private bool CutsAtThreshold(MechanismProfile mechanism, int cause) =>
        population is OrdinalPopulation ordinal
        && mechanism.AtRisk is RowsAtRisk rows
        && (rows.Tail == Tail.Lower || ordinal.HasThresholdAt(cause, rows.Cutoff))
        && (rows.Tail == Tail.Upper || ordinal.HasThresholdAt(cause, -rows.Cutoff));

    /// <summary>Whether a cause can be missing where a mechanism depends on it.</summary>
    private bool IsLost(int cause, MechanismProfile mechanism) =>
        mechanisms.Any(other =>
            other.Deletes
            && (other == mechanism ? other.ByFormula?.LostCauses ?? other.Items : other.Items).Contains(cause)
        );

    private void CheckIncompleteCause(MechanismProfile mechanism)
    {
        int cause = mechanism.Causes.FirstOrDefault(each => IsLost(each, mechanism), -1);
        if (cause >= 0 && !IsMeantAsMnar(mechanism))
        {
            objections.Warn(
                mechanism.Options.Place,
                $"missingness depends on '{population.Variables[cause]}', which can itself be missing, so it is not "
                    + $"MAR. Keep that variable complete{WayToConfirm(mechanism)}."
            );
        }
    }

    private void CheckUnseenCause(MechanismProfile mechanism, string owner)
    {
        foreach (int cause in mechanism.Causes.Where(_ => !IsMeantAsMnar(mechanism)))
        {
            // The last column may be the group, which a group's own population lacks.
            bool matters = seen.Any(column =>
                column < population.Variables.Count && Math.Abs(population.Moments.Covariance[cause, column]) > 1e-12
            );
            string name = population.Variables[cause];
            objections.WarnIfAlways(
                matters && !seen.Contains(cause),
                mechanism.Options.Place,
                $"{owner} unseen {name}",
                $"missingness depends on '{name}', which no method reads, so it is not MAR for the analyst. "
                    + $"Add it to the model or to 'auxiliary'{WayToConfirm(mechanism)}."
            );
        }
    }

    private static bool IsMeantAsMnar(MechanismProfile mechanism) =>
        (mechanism.GivenAs is not null && !mechanism.IsGivenObserved)
        || (mechanism.Options.Node["own_slope"]?.Number() ?? 0) != 0
        || (
            mechanism.ByFormula is IFormulaMechanism own
            && (mechanism.Options.Flag(FormulaKinds.Mnar.Name) || own.Formulas.All(formula => formula.IsMnar))
        );

    private static string WayToConfirm(MechanismProfile mechanism) =>
        mechanism switch
        {
            { Kind: "weighted" } => "",
            { ByFormula: null } => ", or write 'given_as: underlying' if this is meant",
            _ => ", or write 'mnar: true' if this is meant",
        };
}
