using Sim.Models.Data;
using Sim.Numerics;

namespace Sim.Estimators.Normal;

/// <summary>Mixes the last steps of EM, which about halves their number. Residuals are in standard deviations.</summary>
internal sealed class EmMixing
{
    private readonly AndersonMixing mixing;
    private readonly Matrix perUnit;

    /// <summary>The means in the first row, and the covariances below.</summary>
    private readonly Matrix value;
    private readonly Matrix residual;

    public EmMixing(Matrix perUnit, Workspace workspace)
    {
        this.perUnit = perUnit;
        value = workspace.Matrix(perUnit.Columns + 1, perUnit.Columns);
        residual = workspace.Matrix(value.Rows, value.Columns);
        mixing = new AndersonMixing(value.Storage.Length, workspace);
    }

    /// <summary>The point to go on from, which lasts until the next call.</summary>
    /// <param name="old">The last point.</param>
    /// <param name="next">The change in the means, and the covariances, that EM gives from there.</param>
    public Moments Mix(Moments old, Moments next)
    {
        var mixed = new Moments(value.Slice(0, 1), value.Slice(1, old.Size));
        next.Covariance.CopyTo(mixed.Covariance);
        for (int v = 0; v < perUnit.VectorsPerRow; v++)
        {
            Lanes ofColumns = perUnit.VectorAt(0, v);
            value.VectorAt(0, v) = old.Mean.VectorAt(0, v) + next.Mean.VectorAt(0, v);
            residual.VectorAt(0, v) = next.Mean.VectorAt(0, v) * ofColumns;
            for (int i = 0; i < old.Size; i++)
            {
                Lanes change = next.Covariance.VectorAt(i, v) - old.Covariance.VectorAt(i, v);
                residual.VectorAt(i + 1, v) = change * ofColumns * perUnit.At(0, i);
            }
        }
        int length = value.Storage.Length;
        mixing.Mix(value.Reshape(1, length), residual.Reshape(1, length));
        return mixed;
    }
}
