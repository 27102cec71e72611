using Sim.Models.Input;

namespace Sim.Models.Scales;

/// <summary>What an item adds to a scale: <c>Weight (Offset + Sign x)</c>. A reverse-keyed item has sign -1.</summary>
internal sealed record ScaleItem(string Name, double Weight = 1, double Offset = 0, double Sign = 1)
{
    /// <summary>The possible scores, where <c>reverse</c> gives them.</summary>
    public (double Lowest, double Highest)? Range { get; init; }
}

/// <summary>A weighted sum or mean of items.</summary>
internal sealed record Scale(string Name, bool IsMean, IReadOnlyList<ScaleItem> Items, Place Place)
{
    /// <summary>False where the items were only gathered for imputation, and need not measure one thing.</summary>
    public bool IsDeclared { get; init; } = true;

    /// <summary>For a product such as X:Z, the two that are multiplied. Its own items only say what it needs.</summary>
    public (Scale First, Scale Second)? Parts { get; private init; }

    /// <summary>Items that are only gathered for imputation.</summary>
    public static Scale Gathering(IEnumerable<string> names, Place place) =>
        new("all", IsMean: false, [.. names.Select(name => new ScaleItem(name))], place) { IsDeclared = false };

    public static Scale Product(Scale first, Scale second, Place place) =>
        new(
            $"{first.Name}:{second.Name}",
            IsMean: false,
            [.. first.Items.UnionBy(second.Items, item => item.Name)],
            place
        )
        {
            IsDeclared = false,
            Parts = (first, second),
        };

    /// <summary>What the weighted sum is multiplied by.</summary>
    public double Multiplier => IsMean ? 1 / Items.Sum(item => item.Weight) : 1;
}
