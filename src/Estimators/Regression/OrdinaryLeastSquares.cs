using Sim.Estimators.Analyses;
using Sim.Estimators.Fits;
using Sim.Models.Sem;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Estimators.Regression;

/// <summary>
/// <c>ols</c>: each equation by least squares, with t. Equations count as independent, so a product of slopes from two
/// of them has Sobel's (1982) standard error.
/// </summary>
internal sealed class OrdinaryLeastSquares : IMethod, ICompleteAnalysis
{
    private readonly SemModel model;
    private readonly EquationLayout[] layouts;
    private readonly Output[] outputs;

    /// <summary>For each output, the one equation whose coefficients it is a function of; -1 if there is none.</summary>
    private readonly int[] owners;

    /// <summary>The definitions that use only slopes, and so have a standardized value.</summary>
    private readonly Output[] ofSlopes;

    private readonly bool hasStandardized;
    private readonly bool keepsParameters;

    public OrdinaryLeastSquares(Analysis analysis)
    {
        analysis.RefuseGroups("ols");
        (model, layouts) = EquationLayout.Of(analysis.RequiredModel);
        int[] estimated = [.. layouts.SelectMany(layout => layout.Coefficients.Append(layout.Variance))];
        int[] slopes = [.. layouts.SelectMany(layout => layout.Coefficients[..^1])];
        static bool UsesOnly(Output output, int[] free) => output.Gradient.All(each => free.Contains(each.Free));
        outputs = [.. model.Outputs.Where(output => UsesOnly(output, estimated))];
        owners =
        [
            .. outputs.Select(output => Array.FindIndex(layouts, layout => UsesOnly(output, layout.Coefficients))),
        ];
        ofSlopes = [.. outputs.Where(output => output.Term.Kind == TermKind.Named && UsesOnly(output, slopes))];

        Term[] standardized =
        [
            .. layouts.SelectMany(layout => layout.Slopes).Select(slope => ExtraTerms.StandardizedOf(slope.Term)),
            .. ofSlopes.Select(output => ExtraTerms.StandardizedOf(output.Term)),
            .. layouts.Select(layout => Term.Indexed(ExtraTerms.R2, layout.Outcome)),
        ];
        Terms = new TermList([
            .. outputs.Select(output => output.Term),
            .. standardized.Where(analysis.Reporting.Asks),
        ]);
        PooledTerms = new TermList([
            .. Terms,
            Term.Imputations,
            .. EstimatePool.FractionsOf(Terms, analysis.Reporting),
        ]);
        hasStandardized = Terms.Count > outputs.Length;
        keepsParameters = analysis.Reporting.KeepsParameters;
    }

    public TermList Terms { get; }

    public TermList PooledTerms { get; }

    public Fit Apply(Sample sample, RandomStream random) => Fit(sample.Scores, sample.Scratch);

    public Fit Analyse(Matrix items, Sample sample, IReadOnlyList<int>? sizes = null)
    {
        using Workspace.Mark scope = sample.Scratch.Scope();
        return Fit(sample.Analysis.Scoring.Score(items, fewestAnswers: null, sample.Scratch), sample.Scratch);
    }

    public IImputationPool StartPool(Sample sample, PoolingRules rules) => new RegressionPool(this, sample, rules);

    private static void Place(Equation equation, EquationLayout layout, double[] free, Matrix covariance)
    {
        double[] coefficients = [.. equation.Slopes, equation.Intercept];
        for (int a = 0; a < coefficients.Length; a++)
        {
            free[layout.Coefficients[a]] = coefficients[a];
            for (int b = 0; b < coefficients.Length; b++)
            {
                covariance[layout.Coefficients[a], layout.Coefficients[b]] = equation.Covariance(a, b);
            }
        }
        free[layout.Variance] = equation.ResidualVariance;
        covariance[layout.Variance, layout.Variance] = 2 * Math.Pow(equation.ResidualVariance, 2) / equation.Df;
    }

    private Fit Fit(Matrix scores, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Equation[] equations = [.. layouts.Select(layout => new Equation(scores, layout.Variables, workspace))];
        var fit = new Fit(Terms) { Cases = equations.Min(equation => equation.Cases), Warnings = Warnings(equations) };
        if (!Array.TrueForAll(equations, equation => equation.IsRegular))
        {
            fit.Outcome = Outcome.SingularData;
            return fit;
        }

        var free = new double[model.FreeCount];
        Matrix covariance = workspace.Matrix(free.Length, free.Length);
        foreach ((Equation equation, EquationLayout layout) in equations.Zip(layouts))
        {
            Place(equation, layout, free, covariance);
        }
        foreach ((Output output, int owner) in outputs.Zip(owners))
        {
            double df = owner < 0 ? double.NaN : equations[owner].Df;
            fit[output.Term] = new Estimate(output.Value.Evaluate(free), output.StandardError(free, covariance), df);
        }
        if (hasStandardized)
        {
            AddStandardized(fit, equations);
        }
        fit.Parameters = keepsParameters ? new ParameterEstimates(outputs, free, covariance.Clone()) : null;
        return fit;
    }

    private void AddStandardized(Fit fit, Equation[] equations)
    {
        var slopes = new double[model.FreeCount];
        foreach ((Equation equation, EquationLayout layout) in equations.Zip(layouts))
        {
            fit.Offer(Term.Indexed(ExtraTerms.R2, layout.Outcome), new Estimate(equation.RSquared));
            foreach ((int j, Parameter slope) in layout.Slopes.Index())
            {
                Estimate standardized = equation.Standardized(j);
                slopes[layout.Coefficients[j]] = standardized.Value;
                fit.Offer(ExtraTerms.StandardizedOf(slope.Term), standardized);
            }
        }
        foreach (Output output in ofSlopes)
        {
            fit.Offer(ExtraTerms.StandardizedOf(output.Term), new Estimate(output.Value.Evaluate(slopes)));
        }
    }

    private string[] Warnings(Equation[] equations)
    {
        if (equations.All(equation => equation.Cases == equations[0].Cases))
        {
            return [];
        }
        IEnumerable<string> counts = equations.Zip(layouts, (equation, layout) =>
            $"{equation.Cases} for {layout.Outcome}"
        );
        return [$"each equation uses its own complete cases: {string.Join(", ", counts)}."];
    }
}
