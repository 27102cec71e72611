using Sim.Models.Input;
using Sim.Simulation.Files;
using Sim.Simulation.Grids;
using Sim.Simulation.Kinds;

namespace Sim.Simulation.Store;

/// <summary>
/// Tells a run's own rows from any others. An origin is a digest of all that the rows of one method in one cell depend
/// on, and each block of a part carries its own.
/// </summary>
internal sealed class Provenance(Grid grid, Manifest manifest)
{
    private const int Digits = 12;

    private readonly Dictionary<string, Cell> cells = grid.Cells.ToDictionary(cell => cell.Key);
    private readonly Dictionary<string, Dictionary<string, string>> origins = [];
    private readonly Dictionary<string, string> essences = [];

    /// <summary>Null for a cell or method that the run does not have.</summary>
    public string? OriginOf(string cell, string method)
    {
        if (!origins.TryGetValue(cell, out Dictionary<string, string>? byMethod))
        {
            byMethod = cells.TryGetValue(cell, out Cell? known) ? OriginsIn(known) : [];
            origins[cell] = byMethod;
        }
        return byMethod.GetValueOrDefault(method);
    }

    /// <summary>Format 1 has no origins. Its parts count if they were there at the migration.</summary>
    public bool Owns(string part, string cell, BlockIndex block)
    {
        if (block.Origin is not null)
        {
            return block.Origin == OriginOf(cell, block.Method);
        }
        MethodRecipe? method = cells.GetValueOrDefault(cell)?.Methods.FirstOrDefault(each => each.Id == block.Method);
        return method is not null
            && manifest.Version1Parts.Contains(part)
            && RevisionOf(method) == Corrections.FirstRevision;
    }

    private int RevisionOf(MethodRecipe method) =>
        manifest.RecordOf(method)?.Revision ?? Corrections.RevisionOf(method.Kind);

    private Dictionary<string, string> OriginsIn(Cell cell)
    {
        string[] ofData = [Recipes.EssenceOf(cell).Canonical, cell.PopulationStream, cell.MissingnessStream];
        string Origin(MethodRecipe method) =>
            Digest.Of([.. ofData, EssenceOf(method), method.Stream, Numbers.Whole(RevisionOf(method))], Digits);
        return cell.Methods.ToDictionary(method => method.Id, Origin);
    }

    /// <summary>Most cells give a method the same options.</summary>
    private string EssenceOf(MethodRecipe method)
    {
        string written = method.Options.ToJson()!.ToJsonString();
        if (!essences.TryGetValue(written, out string? essence))
        {
            essence = Recipes.EssenceOf(method).Canonical;
            essences[written] = essence;
        }
        return essence;
    }
}
