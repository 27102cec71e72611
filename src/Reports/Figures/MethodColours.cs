namespace Sim.Reports.Figures;

/// <summary>A method has the same place in the palette in every study. Methods that are often compared have different ones.</summary>
internal static class MethodColours
{
    /// <summary>Each row runs through the palette.</summary>
    private static readonly string[][] Families =
    [
        ["acml", "sl-fiml", "tsml", "mi-pmm", "figls", "mi-logreg", "mi-norm"],
        ["cpi", "gapi", "upi", "lms"],
        ["tw-ss-tw", "tw-fl-tw", "tw-ss-od", "tw-fl-od", "original", "tw-e", "mni"],
        ["fiml", "listwise", "tw-ss-bs", "tw-fl-bs", "ml"],
    ];

    /// <summary>Another id starts from a place that its letters give, and moves on while the study has that in use.</summary>
    public static int Of(string method, IReadOnlyList<string> ofStudy)
    {
        if (PlaceOf(method) is int known)
        {
            return known;
        }
        HashSet<int> used = [.. ofStudy.Select(PlaceOf).OfType<int>()];
        foreach (string other in ofStudy.Where(id => PlaceOf(id) is null))
        {
            IEnumerable<int> places = Enumerable
                .Range(other.Sum(letter => letter), LineLook.Colours)
                .Select(n => n % LineLook.Colours);
            int place = places.FirstOrDefault(each => !used.Contains(each), places.First());
            if (other == method)
            {
                return place;
            }
            used.Add(place);
        }
        return 0;
    }

    private static int? PlaceOf(string method) =>
        Families.FirstOrDefault(family => family.Contains(method))?.IndexOf(method);
}
