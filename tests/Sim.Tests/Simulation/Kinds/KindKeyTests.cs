using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models;
using Sim.Simulation.Conditions;
using Sim.Simulation.Kinds;
using Sim.Simulation.Studies;
using Sim.Simulation.Yaml;

namespace Sim.Tests.Simulation.Kinds;

/// <summary>Goes through the keys of every kind, so a key that is added without a case here fails.</summary>
public class KindKeyTests
{
    private const string Items = "variables: [x1..x3, z1..z3, y1..y3, g, w]";
    private const string Factors = "X =~ x1 + x2 + x3; Z =~ z1 + z2 + z3; Y =~ y1 + y2 + y3; Y ~ X + Z + X:Z";

    /// <summary>The keys that each population and mechanism cannot do without.</summary>
    private static readonly Node Needed = Parse(
        """
        normal: { variables: [x, y, z] }
        model: { model: "y ~ 0.3*x + 0.2*z; x ~~ 1*x; y ~~ 2*y; z ~~ 1*z" }
        mplt: { traits: { A: [x, y], B: [z] }, steps: [0, 1] }
        data: { rows: "x y z w\n1 2 3 1\n2 1 NA 4\n4 4 0 2\n3 9 1 7", variables: [x, y] }
        formula: { items: [y, z], log_odds: x - 2 }
        patterns: { patterns: [{ omit: y, score: x }, { omit: z }], rate: 0.3 }
        dropout: { waves: [x, y, z], log_odds: previous, rate: 0.3 }
        mcar: { items: [y, z], rate: 0.2 }
        cutoff: { items: [y, z], given: x, rate: 0.2, strength: 0.7 }
        block: { items: [y, z], given: x, rate: 0.2 }
        quantile: { items: [y, z], given: x, chances: [0, 0.2, 0.6] }
        logistic: { items: [y, z], given: x, rate: 0.2 }
        forms: { omit: [[y], []] }
        weighted: { items: [y, z], rate: 0.2, weights: { at_least: 2, weight: 9 } }
        """
    );

    /// <summary>Another value for each key, by its path, or by kind and path.</summary>
    private static readonly Node Changes = Parse(
        """
        variables: [x, y, z, w]
        correlations: { within: [x, y], r: 0.2 }
        correlations.within: [x, z]
        correlations.between: [x, z]
        correlations.r: 0.6
        mplt.correlations: { within: [A, B], r: 0.2 }
        mplt.correlations.within: [A]
        mplt.correlations.between: [A, B]
        covariance: [[2], [0.5, 1], [0, 0, 1]]
        distributions: { x: uniform }
        shape_method: johnson
        data.variables: [x, y, w]
        missing: -99
        incomplete: refuse
        rows: "x y\n1 2\n2 0\n3 3"
        rule: x > 1
        chance: 0.1*x
        log_odds: x - 1 + z(w)
        mnar: true
        patterns: { omit: [y, z] }
        patterns.omit: w
        patterns.frequency: 5
        patterns.score: w
        patterns.tail: middle
        patterns.slope: 4
        waves: [x, z, y]
        empty_categories: drop
        means: 1
        variances: 2
        thresholds: [0]
        thresholds_as: values
        skewness: 0.3
        kurtosis: 1
        model: "y ~ 0.6*x + 0.2*z; x ~~ 1*x; y ~~ 2*y; z ~~ 1*z"
        unit_variances: true
        traits: { A: [x], B: [y, z] }
        slopes: 2
        locations: 1
        mplt.steps: [0, 2]
        class_means: [0, 1]
        class_variable: c
        items: [y]
        rate: 0.4
        together: true
        given: w
        given_as: observed
        tail: lower
        strength: 0.4
        cutoff: 0.7
        chances: [0.5, 0.1]
        own_slope: 2
        omit: [[z], []]
        weights: { at_most: 1, weight: 3 }
        weights.items: y
        weights.given: x
        weights.at_least: 3
        weights.at_most: 2
        weights.weight: 0.1
        information: observed
        acml.information: expected
        fiml.information: expected
        sl-fiml.information: expected
        em: { iterations: 1 }
        em.tolerance: 0.5
        em.iterations: 1
        em.units: raw
        imputations: 4
        min_imputations: 4
        improper: drop
        sweeps: 2
        impute_by: { x1: norm }
        predictors: { x1: [x2] }
        donors: 2
        covariate: g
        round: false
        scores: [2, 3]
        steps: 3
        components: 2
        midpoint: 1.2
        error_scale: 3
        error_variance: predictive
        ridge: auto
        min_answered: 3
        nodes: 3
        fiml-aux.information: expected
        pim.information: expected
        estimator: mlr
        robust: true
        df: barnard-rubin
        auxiliary: z3
        noise: true
        intervals: monte-carlo
        bollen_stine: true
        draws: 20
        """
    );

    private static readonly Kind[] Kinds = [.. PopulationKinds.All, .. MechanismKinds.All, .. MethodKinds.All];

    public static TheoryData<string> Ids => [.. Kinds.Select(kind => kind.Id)];

    [Theory]
    [MemberData(nameof(Ids))]
    public void AKeyChangesTheRowsOrDrawsAnObjectionAndItsDefaultChangesNothing(string id)
    {
        Kind kind = Kinds.Single(each => each.Id == id);
        // A file is read as the study is loaded, which ShapedPopulationTests covers.
        foreach ((string path, Key key) in kind.Keys.Where(key => key.Name != "file").SelectMany(key => Paths(key, "")))
        {
            Node change = Changes[$"{id}.{path}"] ?? Changes[path];
            Assert.True(change is not null, $"The key '{path}' of '{id}' needs a case.");
            MapNode options = OptionsFor(kind, path);
            (string rows, string objections) = Result(kind, path, options);
            Assert.True(rows.Length > 0, $"{path}: {objections}");
            Assert.True(
                (rows, objections) != Result(kind, path, With(options, path, change)),
                $"'{path}' has no effect."
            );
            if ((key.Default ?? key.Choices?[0]) is string usual)
            {
                string unwritten = Result(kind, path, With(options, path, Parse("a: ~").Entries[0].Value)).Rows;
                Assert.Equal(unwritten, Result(kind, path, With(options, path, new ScalarNode(usual, default))).Rows);
            }
        }
    }

    private static Node Parse(string yaml) => YamlReader.Parse(Given.Text(yaml));

    private static IEnumerable<(string Path, Key Key)> Paths(Key key, string prefix) =>
        [(prefix + key.Name, key), .. (key.Keys ?? []).SelectMany(inner => Paths(inner, $"{key.Name}."))];

    private static MapNode With(MapNode options, string path, Node value) =>
        path.Split('.') switch
        {
            [string outer, string inner]
                when options[outer] is ListNode { Values: [MapNode first, Node second] } list => options.With(
                outer,
                list with
                {
                    Values = [first.With(inner, value), second],
                }
            ),
            [string outer, string inner] => options.With(
                outer,
                (options[outer] as MapNode ?? MapNode.Empty(default)).With(inner, value)
            ),
            _ => options.With(path, value),
        };

    /// <summary>A context in which the key can act.</summary>
    private static MapNode OptionsFor(Kind kind, string path)
    {
        MapNode options = (Needed[kind.Id] as MapNode ?? MapNode.Empty(default)).With("kind", kind.Id);
        if (kind.Keys.Any(key => key.Name == "imputations"))
        {
            options = options.With("imputations", "3");
        }
        if (path.StartsWith("correlations.", StringComparison.Ordinal))
        {
            return options.With("correlations", Changes[$"{kind.Id}.correlations"] ?? Changes["correlations"]);
        }
        if (path == "incomplete")
        {
            return options.With("variables", "x, y, z").With("incomplete", "drop");
        }
        if (path == "bollen_stine")
        {
            return options.With("draws", "20");
        }
        return path == "em.units" ? With(options, "em.tolerance", new ScalarNode("0.01", default)) : options;
    }

    private static MapNode StudyWith(Kind kind, string path, MapNode options)
    {
        if (PopulationKinds.All.Contains(kind))
        {
            return Given.Source("model: y ~ x\nmethods: [ml]").Tree.With("population", options.With("n", "40"));
        }
        if (MechanismKinds.All.Contains(kind))
        {
            const string Ordinal = """
                population: { kind: normal, n: 60, variables: [x, y, z, w], thresholds: [-0.3, 0.9] }
                model: y ~ x + z + w
                methods: [original]
                """;
            return Given.Source(Ordinal).Tree.With("missingness", options);
        }
        bool isInteraction = InteractionKinds.All.Any(each => each.Id == kind.Id);
        string linear = path == "improper" ? "F =~ x1 + 0.1*x2; y1 ~~ R" : "F =~ x1 + x2 + y1 + R";
        linear = kind.Id == "ols" ? "y1 ~ x1 + R" : linear;
        string shape = kind.Id == "mi-logreg" ? "thresholds: [0]" : "thresholds: [-1.5, -1, -0.5, 0, 0.5, 1, 1.5]";
        bool isOrdered = kind.Id is "wlsmv" or "ulsmv";
        linear = isOrdered ? "F =~ x1 + x2 + y1 + y2" : linear;
        shape = isOrdered ? "thresholds: [-0.5, 0.5]" : shape;
        shape = isOrdered && path == "empty_categories" ? "thresholds: [-7, 0]" : shape;
        string scale = path == "min_answered" ? "R = sum(w, z1, z2)" : "R = sum(reverse(w, 1, 8))";
        string study = $$"""
            population:
              { kind: normal, n: 150, {{Items}}, {{shape}},
                correlations: [{ within: "x1..x3, z1..z3, y1..y3", r: 0.3 }, { within: x1..x3, r: 0.6 },
                  { within: z1..z3, r: 0.6 }, { within: y1..y3, r: 0.6 }, { between: [w, "x1..x3, y1..y3"], r: -0.4 }] }
            missingness: [{ kind: mcar, items: [x1, y1, w], rate: {{(kind.Id == "ml" ? "0" : "0.2")}} }]
            model: "{{(isInteraction ? Factors : linear)}}"
            scales: {{(isInteraction || isOrdered ? "~" : scale)}}
            ordered: {{(isOrdered ? "[x1, x2, y1, y2]" : "~")}}
            true_values: { "{{(isOrdered ? "y1|t1" : "y1~1")}}": 0 }
            """;
        return Given.Source(study).Tree.With("methods", new ListNode([options], default));
    }

    /// <summary>A refusal is an objection without rows.</summary>
    private static (string Rows, string Objections) Result(Kind kind, string path, MapNode options)
    {
        try
        {
            using var builder = new ConditionBuilder();
            Study study = StudyCheck.Read(new StudySource("study", StudyWith(kind, path, options), null), builder);
            Condition condition = builder.Of(study.Grid.Cells[0]);
            Sample sample = condition.Draw();
            Fit fit = condition.Methods[0].Apply(sample, 1);
            IEnumerable<double> estimates = fit.Estimates.SelectMany(each => new[] { each.Value, each.Se, each.Df });
            IEnumerable<double> numbers = sample.Data.Values.ToArray().Cast<double>().Concat(estimates);
            return ($"{fit.Outcome.Status} {string.Join(' ', numbers)}", string.Join('\n', study.Warnings));
        }
        catch (InputException fault)
        {
            return ("", fault.Message);
        }
    }
}
