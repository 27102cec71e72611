using Sim.Estimators.Analyses;
using Sim.Models.Input;
using Sim.Models.Scales;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Simulation.Conditions;

/// <summary>Finds the keys of a cell's analysis and methods that have no effect.</summary>
internal sealed class AnalysisCheck(Condition condition, ConditionBuilder builder, Objections objections)
{
    private readonly Analysis analysis = condition.Analysis;

    private readonly Section keys = new(
        condition.Cell.Recipe.Without("seed", "population", "missingness"),
        StudyKeys.Analysis,
        "a study"
    );

    public static bool IsBuiltIn(MethodRecipe method) => MethodKinds.All.Any(kind => kind.Id == KindOf(method));

    public void Run()
    {
        CheckFitting(keys.Child("fitting"));
        CheckScaling(keys.Child("scaling"));
        CheckAuxiliary();
        CheckOrdered();
        foreach (string key in (string[])["defaults", "std_lv"])
        {
            objections.Idle(analysis.Model is null, keys, key, "without a model");
        }
        objections.Idle(analysis.Models.All(model => model.Latent.Count == 0), keys, "std_lv", "without a factor");
        foreach (ParameterTable model in analysis.Models)
        {
            RangeCheck.Run(model, model.Latent, objections);
            CheckScales(model);
        }
        foreach (MethodRecipe method in condition.Cell.Methods.Where(method => method.Options.Values.Count > 1))
        {
            CheckMethod(method);
        }
    }

    private static string KindOf(MethodRecipe method) => method.Options["kind"]!.Text;

    private void CheckFitting(Section fitting)
    {
        static bool HasMarker(ParameterTable model, string factor) =>
            model.Parameters.Any(p => p.Kind == TermKind.Loading && p.Left == factor && p.Fixed is not (null or 0));
        bool turnsNone = analysis.Models.All(model => model.Latent.All(factor => HasMarker(model, factor)));
        objections.Idle(turnsNone, fitting, "align_signs", "without a model that has a factor without a marker");
        bool hasPaths = analysis.Model?.Parameters.Any(p => p.IsPath) ?? false;
        objections.Idle(!hasPaths, fitting, "stop_above", "without a model that has a loading or slope");
        bool isRegression =
            analysis.Model?.Syntax is { Constraints: [] } syntax
            && syntax.Parameters.All(p => p is { Kind: TermKind.Regression, Fixed: null, Label: null, Start: null })
            && syntax.Parameters.DistinctBy(p => p.Left).Count() == 1;
        objections.Idle(isRegression, fitting, "stop_above", "in a plain regression, which needs no search");
    }

    private void CheckScaling(Section scaling)
    {
        bool isUnused = analysis.Model is not null || analysis.Scales.Count == 0;
        const string OfScalesAlone = "with a model, or without scales";
        objections.Idle(isUnused, scaling, "statistics", OfScalesAlone);
        foreach (string key in (string[])["lower_bound", "level"])
        {
            objections.Idle(isUnused, scaling, key, OfScalesAlone);
            objections.Idle(!analysis.ScaleRules.Clusters, scaling, key, "unless 'statistics' has clusters");
        }
    }

    private void CheckScales(ParameterTable model)
    {
        foreach (Scale scale in AnalysisReader.ScalesOf(keys["scales"]))
        {
            objections.WarnIfAlways(
                !model.Measured.Contains(scale.Name),
                scale.Place,
                $"scale {scale.Name}",
                $"the model does not use the scale '{scale.Name}'. Add it to the model, or remove it."
            );
        }
    }

    /// <summary>A user's own method gets every column.</summary>
    private void CheckOrdered()
    {
        foreach (string name in analysis.Types.Ordered.Keys)
        {
            bool IsReadBy(MethodRecipe method) =>
                !IsBuiltIn(method) || MethodKinds.AuxiliaryOf(method.Options)?.Contains(name) == true;
            objections.WarnIfAlways(
                !analysis.Items.Contains(name) && !condition.Cell.Methods.Any(IsReadBy),
                keys.PlaceOf("ordered"),
                $"ordered {name}",
                $"no method reads '{name}'. Remove it from 'ordered', or add it to the model or to 'auxiliary'."
            );
        }
    }

    private void CheckAuxiliary()
    {
        if (keys["auxiliary"] is not Node auxiliary)
        {
            return;
        }
        Place place = auxiliary.Place;
        foreach (string name in auxiliary.VariableNames())
        {
            objections.WarnIfAlways(
                analysis.ScoredItems.Contains(analysis.Items.IndexOf(name)),
                place,
                $"auxiliary {name}",
                $"'{name}' is in the scales or the model already. Remove it from 'auxiliary'."
            );
        }
        static bool HasOwn(MethodRecipe recipe) =>
            IsBuiltIn(recipe) && MethodKinds.AuxiliaryOf(recipe.Options) is not null;
        bool isUsed = condition
            .Cell.Methods.Zip(condition.Methods)
            .Any(each => each.Second.Method.UsesAuxiliary && !HasOwn(each.First));
        const string Fix = "Only fiml-aux, pim, the two-stage methods, si-reg, mni, mi and the mi- methods use it";
        objections.WarnIfAlways(
            !isUsed,
            place,
            "auxiliary",
            $"no method uses 'auxiliary'. {Fix}: add one, or remove it."
        );
        foreach ((MethodRecipe recipe, BoundMethod bound) in condition.Cell.Methods.Zip(condition.Methods))
        {
            // Methods for complete data have no use for it, and a user's own gets every column.
            bool couldUse = IsBuiltIn(recipe) && KindOf(recipe) is not ("original" or "ml");
            if (isUsed && couldUse && !bound.Method.UsesAuxiliary)
            {
                objections.Warn(
                    place,
                    $"the method '{recipe.Id}' ignores 'auxiliary'. {Fix}; to give it to all, put it in the model."
                );
            }
        }
    }

    private void CheckMethod(MethodRecipe method)
    {
        (Kind kind, Section options) = builder.OpenMethod(method.Options);
        void Idle(bool isIdle, string key, string reason)
        {
            // A key on an earlier line came by << from another method, and is judged there.
            if (options.Node[key] is not null && options.PlaceOf(key).Line >= options.Place.Line)
            {
                objections.Idle(isIdle, options, key, reason, method.Id);
            }
        }

        bool isOneSet = kind.Id == "tw-e";
        bool isUnrounded = IsBuiltIn(method) && options.Node["round"]?.Flag == false;
        bool hasMidpoint = isOneSet ? analysis.Keys.Contains(-1) : kind.Id != "mni";
        Idle(analysis.Model is null, "information", "without a model");
        Idle(analysis.Model is null && IsBuiltIn(method), "improper", "without a model");
        Idle(isOneSet, "components", "in tw-e, which takes all items together");
        Idle(!hasMidpoint, "midpoint", "in tw-e without reversed items");
        Idle(isUnrounded && (!hasMidpoint || options["midpoint"] is not null), "scores", "with 'round: false'");
        if (!isOneSet && IsBuiltIn(method) && options.Node["midpoint"] is not null)
        {
            // Methods that share the line are judged together, since tw-fl reflects the items that load negatively.
            bool reflectsNone = kind.Id.StartsWith("tw-ss", StringComparison.Ordinal) && !analysis.Keys.Contains(-1);
            objections.Idle(reflectsNone, options, "midpoint", "in the tw-ss methods without reversed items");
        }
        if (options.Node[ExternalKinds.Script] is Node script && options.Node[ExternalKinds.Code] is null)
        {
            ObjectToUnreadScript(script, kind);
        }
    }

    /// <summary>R would take the file's name for its code. Another program may name the file in its command.</summary>
    private void ObjectToUnreadScript(Node script, Kind kind)
    {
        const string Message =
            "a 'script' that is reached through a factor is not read. "
            + "Write the method under 'methods', and choose its cells with 'where'.";
        if (kind.Id == "r")
        {
            objections.Refusals.Add(script.Place.Fault(Message));
        }
        else
        {
            objections.Warn(script.Place, Message);
        }
    }
}
