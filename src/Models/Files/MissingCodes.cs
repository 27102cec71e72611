using Sim.Models.Input;

namespace Sim.Models.Files;

/// <summary>Spots values that look like a code for missing and would otherwise pass as data.</summary>
internal static class MissingCodes
{
    private static readonly HashSet<double> Usual =
    [
        .. from size in (double[])[7, 8, 9, 66, 77, 88, 97, 98, 99, 777, 888, 997, 998, 999, 9998, 9999, 99999]
        from sign in (int[])[-1, 1]
        select sign * size,
    ];

    /// <summary>A warning for each usual code that lies well outside the other values of some column.</summary>
    public static IEnumerable<string> Undeclared(DataSet data) =>
        data
            .Names.SelectMany(name =>
                Suspects([.. data.Column(name).Where(double.IsFinite).Distinct()])
                    .Select(code => (Code: code, Name: name))
            )
            .GroupBy(found => found.Code, found => found.Name)
            .Select(code =>
                $"{Numbers.Exact(code.Key)} lies far from the other values of {string.Join(", ", code.Take(5))}{(code.Count() > 5 ? " and more" : "")}. If it means missing, add --missing {Numbers.Exact(code.Key)}"
            );

    private static IEnumerable<double> Suspects(double[] values) =>
        values
            .Where(Usual.Contains)
            .Where(code =>
            {
                // A column can have several codes of a size, such as -98 and -99, but 7, 8 and 9 together are scores.
                double[] rest =
                [
                    .. values.Where(value =>
                        code is > 0 and < 10
                            ? value != code
                            : !Usual.Contains(value) || Math.Abs(value - code) > Math.Abs(code) / 2
                    ),
                ];
                return rest.Length > 0
                    && Math.Max(rest.Min() - code, code - rest.Max()) >= Math.Max(3, 0.75 * (rest.Max() - rest.Min()));
            });
}
