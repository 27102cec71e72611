using Sim.Models.Files;
using Sim.Numerics;

namespace Sim.Tests.Support;

internal static class ReferenceData
{
    /// <summary>The cases of a reference data set that have no missing value.</summary>
    public static Matrix CompleteRows(string name)
    {
        var file = new DataFile(Scratch.Fixture($"reference/{name}/data.csv"), [], new DataFileOptions(), Assert.Fail);
        Dense all = file.Read(file.Names).Values.Dense();
        return Dense.Build.DenseOfRowVectors(all.EnumerateRows().Where(row => row.ForAll(double.IsFinite))).Ours();
    }
}
