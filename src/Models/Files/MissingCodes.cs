using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>Spots values that look like a code for missing and would otherwise pass as data.</summary>
internal static class MissingCodes
{
    private const int MostColumnsNamed = 5;

    /// <summary>
    /// A code is suspect this far from the other values, if that is also a large share of their range.
    /// </summary>
    private const double LeastGap = 3;

    private const double LeastShareOfRange = 0.75;

    private static readonly HashSet<double> UsualSizes =
    [
        7,
        8,
        9,
        66,
        77,
        88,
        97,
        98,
        99,
        777,
        888,
        997,
        998,
        999,
        9998,
        9999,
        99999,
    ];

    /// <summary>A warning for each usual code that lies well outside the other values of some column.</summary>
    public static IEnumerable<string> Undeclared(DataSet data)
    {
        List<(double Code, string Column)> suspects = [];
        foreach (string name in data.Names)
        {
            double[] values = [.. data.Column(name).Where(double.IsFinite).Distinct()];
            foreach (double code in values.Where(value => IsUsual(value) && LiesApart(value, values)))
            {
                suspects.Add((code, name));
            }
        }
        return suspects.GroupBy(suspect => suspect.Code, suspect => suspect.Column).Select(Warning);
    }

    private static bool IsUsual(double value) => UsualSizes.Contains(Math.Abs(value));

    private static bool LiesApart(double code, double[] values)
    {
        double[] rest = [.. values.Where(value => !GoesWith(code, value))];
        if (rest.Length == 0)
        {
            return false;
        }
        double lowest = rest.Min();
        double highest = rest.Max();
        double gap = Math.Max(lowest - code, code - highest);
        return gap >= Math.Max(LeastGap, LeastShareOfRange * (highest - lowest));
    }

    /// <summary>
    /// A column can have several codes of a size, such as -98 and -99, but 7, 8 and 9 together are scores.
    /// </summary>
    private static bool GoesWith(double code, double value)
    {
        if (code is > 0 and < 10)
        {
            return value == code;
        }
        return IsUsual(value) && Math.Abs(value - code) <= Math.Abs(code) / 2;
    }

    private static string Warning(IGrouping<double, string> columns)
    {
        string code = Numbers.Exact(columns.Key);
        string names = string.Join(", ", columns.Take(MostColumnsNamed));
        string more = columns.Count() > MostColumnsNamed ? " and more" : "";
        return $"{code} lies far from the other values of {names}{more}. If it means missing, add --missing {code}";
    }
}
