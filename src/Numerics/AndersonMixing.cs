namespace Sim.Numerics;

/// <summary>
/// Speeds up an iteration x = G(x) by mixing its last few values of G, with the weights that make their residuals
/// G(x) - x least (Anderson, 1965; Walker and Ni, 2011).
/// </summary>
internal sealed class AndersonMixing(int length, Workspace workspace)
{
    private const int Memory = 6;
    private const double Collinear = 1e-10;

    private readonly Matrix valueChanges = workspace.Matrix(Memory, length);
    private readonly Matrix residualChanges = workspace.Matrix(Memory, length);
    private readonly Matrix lastValue = workspace.Matrix(1, length);
    private readonly Matrix lastResidual = workspace.Matrix(1, length);
    private readonly Matrix products = workspace.Matrix(Memory, Memory);
    private readonly Matrix factor = workspace.Matrix(Memory, Memory);
    private int changes = -1;

    /// <summary>Replaces G(x), a row, by the next x.</summary>
    public void Mix(Matrix value, Matrix residual)
    {
        if (changes >= 0)
        {
            Remember(value, residual, changes % Memory);
        }
        value.CopyTo(lastValue);
        residual.CopyTo(lastResidual);
        changes++;
        int count = Math.Min(changes, Memory);
        Matrix u = factor.Reshape(count, count);
        products.Slice(0, count).CopyTo(u);
        if (count == 0 || !Cholesky.TryFactor(u, Collinear))
        {
            changes = 0;
            return;
        }
        Span<double> weights = stackalloc double[count];
        for (int k = 0; k < count; k++)
        {
            weights[k] = Vectors.Dot(residualChanges.Vectors(k), residual.Vectors(0));
        }
        Cholesky.Solve(u, weights);
        for (int k = 0; k < count; k++)
        {
            Vectors.AddScaled(value.Vectors(0), -weights[k], valueChanges.Vectors(k));
        }
    }

    private void Remember(Matrix value, Matrix residual, int slot)
    {
        value.CopyTo(valueChanges.Slice(slot, 1));
        residual.CopyTo(residualChanges.Slice(slot, 1));
        Vectors.AddScaled(valueChanges.Vectors(slot), -1, lastValue.Vectors(0));
        Vectors.AddScaled(residualChanges.Vectors(slot), -1, lastResidual.Vectors(0));
        for (int k = 0; k < Math.Min(changes + 1, Memory); k++)
        {
            double product = Vectors.Dot(residualChanges.Vectors(k), residualChanges.Vectors(slot));
            products[Math.Min(k, slot), Math.Max(k, slot)] = product;
        }
    }
}
