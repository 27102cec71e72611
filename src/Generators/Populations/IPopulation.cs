using Sim.Models.Data;
using Sim.Models.Syntax;
using Sim.Numerics;

namespace Sim.Generators.Populations;

/// <summary>A distribution of complete data, with the exact values that estimates are judged against.</summary>
internal interface IPopulation
{
    IReadOnlyList<string> Variables { get; }

    Moments Moments { get; }

    /// <summary>
    /// The parameters, by canonical term, of a population that is a model of its variables as they are observed.
    /// </summary>
    IReadOnlyDictionary<Term, double>? Parameters => null;

    /// <summary>Null unless it cuts variables into categories.</summary>
    Responses? Responses => null;

    /// <summary>What its user must know of how it is made, if that is not what the study says.</summary>
    string? Remark => null;

    /// <summary>The correlations of the standard scores, where those are jointly normal.</summary>
    Matrix? NormalCorrelations => null;

    /// <summary>
    /// The largest covariance that the marginal distributions of two variables, either perhaps reversed, allow; NaN
    /// where it is not known.
    /// </summary>
    double LargestCovariance(int first, bool firstReversed, int second, bool secondReversed) => double.NaN;

    /// <summary>Whether a variable is cut or skewed after its standard score is taken.</summary>
    bool IsReshaped(int variable) => false;

    bool HasNormalScore(int variable) => NormalCorrelations is not null;

    /// <summary>The third central moment of three variables; NaN where it is not known.</summary>
    double ThirdMoment(int variable, int first, int second) => IfNormal(variable, first, second);

    /// <summary>That of four variables; NaN where it is not known.</summary>
    double FourthCumulant(params int[] variables) => IfNormal(variables);

    /// <summary>A variable's first and last category; null if it is continuous.</summary>
    (int Lowest, int Highest)? CategoriesOf(int variable) => null;

    Draw Draw(int cases, RandomStream random, Workspace workspace);

    /// <summary>The higher cumulants of normal variables are 0.</summary>
    private double IfNormal(params int[] variables) =>
        variables.All(variable => HasNormalScore(variable) && !IsReshaped(variable)) ? 0 : double.NaN;
}
