using Sim.Numerics;

namespace Sim.Tests.Estimators.Sem;

/// <summary>Draws models of the kinds that applied work fits, with data that they describe well or roughly.</summary>
internal static class ModelFamilies
{
    private static readonly Func<ModelDraft, DrawnModel>[] All =
    [
        Cfa,
        HigherOrder,
        Growth,
        Paths,
        Mimic,
        EffectsCoding,
        Invariance,
        SecondOrderGrowth,
        Equalities,
        Bounds,
    ];

    /// <summary>The families take turns. A model depends on the seed and its number alone.</summary>
    public static DrawnModel Draw(int seed, int number) =>
        All[number % All.Length](new ModelDraft(RandomStream.FromSeed(((long)seed << 32) + number)));

    private static DrawnModel Cfa(ModelDraft draft)
    {
        double[] common = draft.Variable(0, 1);
        bool fixesVariances = draft.Chance(0.3);
        int factors = draft.Count(1, 3);
        for (int f = 1; f <= factors; f++)
        {
            double[] factor = draft.Variable(0, 0.7, (draft.Signed(0.3, 0.9), common));
            string items = Sum(Indicators(draft, factor, draft.Count(factors == 1 ? 4 : 3, 4)));
            draft.Write(fixesVariances ? $"F{f} =~ NA*{items}; F{f} ~~ 1*F{f}" : $"F{f} =~ {items}");
        }
        if (factors > 1 && draft.Chance(0.4))
        {
            draft.Write(draft.Chance(0.5) ? "x2 ~~ x6" : "F1 =~ x6");
        }
        return draft.Finish("cfa", sharesUnit: false);
    }

    private static DrawnModel HigherOrder(ModelDraft draft)
    {
        double[] general = draft.Variable(0, 1);
        string[] factors = [.. Enumerable.Range(1, draft.Count(3, 4)).Select(f => $"F{f}")];
        foreach (string name in factors)
        {
            double[] factor = draft.Variable(0, 0.65, (draft.Signed(0.5, 0.9), general));
            draft.Write($"{name} =~ {Sum(Indicators(draft, factor, 3))}");
        }
        draft.Write($"G =~ {Sum(factors)}");
        return draft.Finish("higher-order", sharesUnit: false);
    }

    private static DrawnModel Growth(ModelDraft draft)
    {
        string[] waves = [.. Trajectory(draft, draft.Count(4, 6)).Select(draft.Observe)];
        WriteGrowth(draft, waves);
        if (waves.Length > 4 && draft.Chance(0.4))
        {
            draft.Write($"Q =~ {Sum(waves.Select((wave, t) => $"{t * t}*{wave}"))}; Q ~ 1");
        }
        if (draft.Chance(0.4))
        {
            draft.Write(string.Join("; ", waves.Select(wave => $"{wave} ~~ e*{wave}")));
        }
        return draft.Finish("growth", sharesUnit: true);
    }

    private static DrawnModel Paths(ModelDraft draft)
    {
        double[] first = draft.Variable(0, 1);
        double[] second = draft.Variable(0, 1, (0.3, first));
        double[] mediator = draft.Variable(0, 1, (draft.Signed(0.4, 0.9), first));
        double[] outcome = draft.Variable(0, 1, (draft.Signed(0.2, 0.7), mediator), (draft.Signed(0.4, 0.9), second));
        double[] last = draft.Variable(0, 1, (draft.Signed(0.2, 0.7), outcome), (draft.Signed(0, 0.3), first));
        foreach (double[] values in (double[][])[first, second, mediator, outcome, last])
        {
            draft.Observe(draft.Variable(Mean(draft), 0, (1, values)));
        }
        draft.Write("x3 ~ a*x1; x4 ~ b*x3 + x2; x5 ~ x4; indirect := a*b");
        string[] additions = ["x5 ~ x1", "x3 ~ x4", "x3 ~~ x4", "x3 ~ x4; x3 ~~ x4"];
        draft.Write(additions[draft.Count(0, 3)]);
        return draft.Finish("path", sharesUnit: false);
    }

    private static DrawnModel Mimic(ModelDraft draft)
    {
        double[][] causes = [.. Enumerable.Range(0, draft.Count(2, 3)).Select(_ => draft.Variable(0, 1))];
        string[] names = [.. causes.Select(cause => draft.Observe(draft.Variable(Mean(draft), 0, (1, cause))))];
        double[] factor = draft.Variable(0, 0.8, [.. causes.Select(cause => (draft.Signed(0.1, 0.5), cause))]);
        string[] items = Indicators(draft, factor, draft.Count(3, 5));
        draft.Write($"F =~ {Sum(items)}; F ~ {Sum(names)}");
        if (draft.Chance(0.4))
        {
            draft.Write($"{items[1]} ~ {names[0]}");
        }
        return draft.Finish("mimic", sharesUnit: false);
    }

    /// <summary>Little, Slegers and Card (2006): loadings average 1, and intercepts 0.</summary>
    private static DrawnModel EffectsCoding(ModelDraft draft)
    {
        double[] common = draft.Variable(0, 1);
        foreach (string name in (string[])["F", "G"])
        {
            double[] factor = draft.Variable(Mean(draft), 0.7, (draft.Between(0.3, 0.9), common));
            string[] items =
            [
                .. Enumerable
                    .Range(0, draft.Count(3, 4))
                    .Select(_ =>
                        draft.Observe(draft.Variable(draft.Between(-2, 2), 0.7, (draft.Between(0.5, 1.2), factor)))
                    ),
            ];
            draft.Write($"{name} =~ NA*{items[0]} + {Sum(items.Select(item => $"l{item}*{item}"))}; {name} ~ 1");
            draft.Write(string.Join("; ", items.Select(item => $"{item} ~ i{item}*1")));
            draft.Write($"{Sum(items.Select(item => $"l{item}"))} == {items.Length}");
            draft.Write($"{Sum(items.Select(item => $"i{item}"))} == 0");
        }
        return draft.Finish("effects coding", sharesUnit: true);
    }

    private static DrawnModel Invariance(ModelDraft draft)
    {
        double[] trait = draft.Variable(0, 0.8);
        double[][] states =
        [
            .. Enumerable.Range(0, draft.Count(2, 3)).Select(t => draft.Variable(0.4 * t, 0.6, (1, trait))),
        ];
        string[] factors = WriteWaves(draft, states, "i1");
        draft.Write($"{Sum(factors[1..])} ~ 1");
        if (draft.Chance(0.5))
        {
            draft.Write("x1 ~~ x4; x2 ~~ x5; x3 ~~ x6");
        }
        return draft.Finish("invariance", sharesUnit: true);
    }

    private static DrawnModel SecondOrderGrowth(ModelDraft draft)
    {
        WriteGrowth(draft, WriteWaves(draft, Trajectory(draft, draft.Count(3, 4)), "0"));
        return draft.Finish("second-order growth", sharesUnit: true);
    }

    /// <summary>The data meet the equalities only roughly.</summary>
    private static DrawnModel Equalities(ModelDraft draft)
    {
        WriteTwoFactors(draft);
        string[] equalities =
        [
            "a == c; b == d",
            "a + b == c + d",
            "a == b; b == c; a == c",
            "d == a*b",
            "e == f; a == 2*b",
        ];
        draft.Write(equalities[draft.Count(0, 4)]);
        return draft.Finish("equalities", sharesUnit: true);
    }

    private static DrawnModel Bounds(ModelDraft draft)
    {
        WriteTwoFactors(draft);
        string[] bounds =
        [
            "a > 1",
            "a < b",
            "a + b > 2; g > 0",
            "e > 0; f > 0",
            "F =~ lower(0)*x5",
            "F =~ upper(0.1)*x6",
        ];
        draft.Write(bounds[draft.Count(0, 5)]);
        return draft.Finish("bounds", sharesUnit: true);
    }

    private static void WriteTwoFactors(ModelDraft draft)
    {
        double[] first = draft.Variable(0, 1);
        double[] second = draft.Variable(0, 0.8, (draft.Signed(0.2, 0.7), first));
        foreach (double[] factor in (double[][])[first, first, first, second, second, second])
        {
            draft.Observe(draft.Variable(Mean(draft), draft.Between(0.3, 1), (draft.Between(0.5, 1), factor)));
        }
        draft.Write("F =~ x1 + a*x2 + b*x3; G =~ x4 + c*x5 + d*x6; G ~ g*F; x1 ~~ e*x1; x4 ~~ f*x4");
    }

    /// <summary>Three items at each wave, with loadings and intercepts that are equal over time.</summary>
    private static string[] WriteWaves(ModelDraft draft, double[][] states, string firstIntercept)
    {
        double[] loadings = [1, draft.Signed(0.6, 1.3), draft.Between(0.6, 1.3)];
        double[] intercepts = [Mean(draft), Mean(draft), Mean(draft)];
        foreach ((int t, double[] state) in states.Index())
        {
            string[] items =
            [
                .. loadings.Select((loading, j) => draft.Observe(draft.Variable(intercepts[j], 0.7, (loading, state)))),
            ];
            draft.Write($"T{t} =~ {items[0]} + l2*{items[1]} + l3*{items[2]}");
            draft.Write($"{items[0]} ~ {firstIntercept}*1; {items[1]} ~ i2*1; {items[2]} ~ i3*1");
        }
        return [.. states.Select((_, t) => $"T{t}")];
    }

    private static double[][] Trajectory(ModelDraft draft, int waves)
    {
        double[] level = draft.Variable(0, 1);
        double[] slope = draft.Variable(draft.Signed(0, 1), draft.Between(0.15, 0.5), (draft.Signed(0, 0.2), level));
        double mean = Mean(draft);
        return [.. Enumerable.Range(0, waves).Select(t => draft.Variable(mean, 0.6, (1, level), (t, slope)))];
    }

    private static void WriteGrowth(ModelDraft draft, string[] waves)
    {
        draft.Write($"I =~ {Sum(waves.Select(wave => $"1*{wave}"))}");
        draft.Write($"S =~ {Sum(waves.Select((wave, t) => $"{t}*{wave}"))}");
        draft.Write($"{Sum(waves)} ~ 0*1; I + S ~ 1");
    }

    private static string[] Indicators(ModelDraft draft, double[] factor, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                    draft.Observe(draft.Variable(Mean(draft), draft.Between(0.5, 1), (draft.Signed(0.4, 1), factor)))
                ),
        ];

    /// <summary>From 1 to 100, where standard deviations are near 1.</summary>
    private static double Mean(ModelDraft draft) => Math.Pow(10, draft.Between(0, 2));

    private static string Sum(IEnumerable<string> terms) => string.Join(" + ", terms);
}
