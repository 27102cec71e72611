namespace Sim.Simulation.Grids;

/// <summary>A level of each factor that a cell has.</summary>
internal sealed class Coordinates(IReadOnlyList<(string Factor, Level Level)> levels)
{
    public IReadOnlyList<(string Factor, Level Level)> Levels => levels;

    /// <summary>Identifies the cell, whatever the order of the factors and the spelling of the numbers.</summary>
    public string Key
    {
        get
        {
            field ??= KeyOver(_ => true);
            return field;
        }
    }

    /// <summary>Null for a factor that the cell does not have.</summary>
    public Level? this[string factor]
    {
        get
        {
            for (int i = 0; i < levels.Count; i++)
            {
                if (levels[i].Factor == factor)
                {
                    return levels[i].Level;
                }
            }
            return null;
        }
    }

    public Coordinates With(string factor, Level level) => new([.. levels, (factor, level)]);

    public string KeyOver(Func<string, bool> includesFactor)
    {
        IEnumerable<string> clauses = levels
            .Where(pair => includesFactor(pair.Factor))
            .Select(pair => $"{pair.Factor}={pair.Level.Key}");
        return string.Join(';', clauses.Order(StringComparer.Ordinal));
    }

    public override string ToString() => string.Join(';', levels.Select(pair => $"{pair.Factor}={pair.Level.Name}"));
}
