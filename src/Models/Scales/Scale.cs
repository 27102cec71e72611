using Sim.Models.Input;

namespace Sim.Models.Scales;

/// <summary>What an item adds to a scale: <c>Weight (Offset + Sign x)</c>. A reverse-keyed item has sign -1.</summary>
internal sealed record ScaleItem(string Name, double Weight = 1, double Offset = 0, double Sign = 1);

/// <summary>A weighted sum or mean of items.</summary>
internal sealed record Scale(string Name, bool IsMean, IReadOnlyList<ScaleItem> Items, Place Place)
{
    /// <summary>What the weighted sum is multiplied by.</summary>
    public double Multiplier => IsMean ? 1 / Items.Sum(item => item.Weight) : 1;
}
