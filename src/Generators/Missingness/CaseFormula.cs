using Sim.Generators.Populations;
using Sim.Models.Formulas;
using Sim.Models.Input;

namespace Sim.Generators.Missingness;

/// <summary>The items that a formula is computed for, and in a dropout those of the wave before.</summary>
internal readonly record struct Subject(int[] Own, int[] Previous);

/// <summary>A formula of one case's complete values.</summary>
internal sealed class CaseFormula : IVocabulary
{
    public const string Self = "self";
    public const string Current = "current";
    public const string Previous = "previous";

    private const string Standard = "z";
    private const string Underlying = "underlying";

    /// <summary>These stand in the place of a variable's position.</summary>
    private const int OfOwn = -1;
    private const int OfPrevious = -2;

    private readonly IPopulation population;
    private readonly string[] roles;
    private readonly List<(string? Function, int Variable)> inputs = [];
    private readonly Operand formula;

    /// <param name="source">The text.</param>
    /// <param name="population">Gives the variables.</param>
    /// <param name="roles">Which of <see cref="Self"/>, <see cref="Current"/> and <see cref="Previous"/> have a meaning.</param>
    public CaseFormula(SourceText source, IPopulation population, params string[] roles)
    {
        this.population = population;
        this.roles = roles;
        Source = source;
        formula = new FormulaReader(source, this).Read();
    }

    public SourceText Source { get; }

    public IReadOnlyCollection<string> Functions => [Standard, Underlying];

    public bool IsTest => formula.IsLogical;

    /// <summary>Those that it names.</summary>
    public IEnumerable<int> Variables =>
        inputs.Select(input => input.Variable).Where(variable => variable >= 0).Distinct();

    public bool ReadsOwn => inputs.Exists(input => input.Variable == OfOwn);

    public bool ReadsPrevious => inputs.Exists(input => input.Variable == OfPrevious);

    /// <summary>Whether it says outright that it depends on what no analyst sees.</summary>
    public bool IsMnar => ReadsOwn || inputs.Exists(input => input.Function == Underlying);

    public Operand[] Name(string name, Place place) => Inputs(function: null, [name], place);

    public Operand[] Call(string name, string[] arguments, Place place) => Inputs(name, arguments, place);

    public double At(Draw complete, int row, Subject subject = default)
    {
        Span<double> values = stackalloc double[inputs.Count];
        for (int k = 0; k < values.Length; k++)
        {
            (string? function, int variable) = inputs[k];
            values[k] = variable switch
            {
                OfOwn => MeanOf(function, subject.Own, complete, row),
                OfPrevious => MeanOf(function, subject.Previous, complete, row),
                _ => Read(function, variable, complete, row),
            };
        }

        double value = formula.Evaluate(values);
        return double.IsFinite(value)
            ? value
            : throw Source.Start.Fault(
                "the formula has no value for some cases, as the log of a negative number has none. Guard it with ifelse()."
            );
    }

    private double MeanOf(string? function, int[] variables, Draw complete, int row)
    {
        double sum = 0;
        foreach (int variable in variables)
        {
            sum += Read(function, variable, complete, row);
        }

        return sum / variables.Length;
    }

    private double Read(string? function, int variable, Draw complete, int row) =>
        function switch
        {
            null => complete.Values[row, variable],
            Underlying => complete.Standard[row, variable],
            _ => (complete.Values[row, variable] - population.Moments.Mean[0, variable])
                / Math.Sqrt(population.Moments.Covariance[variable, variable]),
        };

    private Operand[] Inputs(string? function, string[] names, Place place)
    {
        string[] known = [.. population.Variables, .. roles];
        Operand Added(string name)
        {
            int position = known.Find(name, place);
            int role = name == Previous ? OfPrevious : OfOwn;
            inputs.Add((function, position < population.Variables.Count ? position : role));
            return Operand.Input(inputs.Count - 1, isOfList: names.Any(Names.IsRange));
        }

        IEnumerable<string> written = names.SelectMany(name =>
            Names.IsRange(name) ? Names.Expand(name, place) : [name]
        );
        return [.. written.Take(Limits.ExpressionNodes + 1).Select(Added)];
    }
}
