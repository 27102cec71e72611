namespace Sim.Models.Input;

/// <summary>
/// Bounds far above real use. Input past one is refused before it can exhaust memory or time. See docs/limits.md.
/// </summary>
internal static class Limits
{
    public const int TextFileBytes = 4 << 20;
    public const int DataFileBytes = 256 << 20;
    public const int DataValues = 20_000_000;

    /// <summary>A population's rows are text in its study and its run's manifest.</summary>
    public const int PopulationValues = 1_000_000;
    public const int Variables = 500;
    public const int Groups = 100;
    public const int Patterns = 1000;

    /// <summary>Of an ordered or nominal variable.</summary>
    public const int Categories = 30;

    /// <summary>
    /// The sampling covariance of their correlations has p^4 / 4 entries, and a fit needs several such matrices.
    /// </summary>
    public const int VariablesWithOrdered = 80;
    public const int Parameters = 3000;

    /// <summary>The observed information of p variables has p^4 / 4 entries.</summary>
    public const int VariablesWithObservedInformation = 130;

    public const int Nesting = 64;
    public const int ExpressionNodes = 2000;
    public const int StudyNodes = 200_000;
    public const int Cells = 100_000;
    public const int Replications = 10_000_000;

    public static void CheckExpressionDepth(int depth, Place place)
    {
        if (depth > Nesting)
        {
            throw place.Fault($"the expression is nested deeper than the limit of {Nesting}.");
        }
    }

    public static void CheckExpressionSize(long parts, Place place)
    {
        if (parts > ExpressionNodes)
        {
            throw place.Fault($"written out, the expression is longer than the limit of {ExpressionNodes} parts.");
        }
    }

    public static void CheckDataValues(long values, Place place)
    {
        if (values > DataValues)
        {
            throw place.Fault(
                $"the data have more values than the limit of {DataValues}. "
                    + "Keep only the columns and cases that you need."
            );
        }
    }
}
