using Sim.Numerics;

namespace Sim.Models.Data;

/// <summary>Variables y = c + T x as functions of others, where most entries of T are 0.</summary>
internal sealed class LinearMap
{
    /// <summary>T', with a row for each x.</summary>
    private readonly Matrix weights;

    private readonly Matrix transposed;
    private readonly Matrix offsets;

    /// <summary>For each y, the x that it depends on.</summary>
    private readonly int[][] sources;

    /// <param name="weights">A row for each x and a column for each y.</param>
    /// <param name="offsets">One row with c.</param>
    public LinearMap(Matrix weights, Matrix offsets)
    {
        this.weights = weights;
        this.offsets = offsets;
        transposed = new Matrix(weights.Columns, weights.Rows);
        weights.TransposeTo(transposed);
        int[] SourcesOf(int y) => [.. Enumerable.Range(0, weights.Rows).Where(x => weights[x, y] != 0)];
        sources = [.. Enumerable.Range(0, weights.Columns).Select(SourcesOf)];
    }

    /// <summary>Fills in the moments of y.</summary>
    public void Apply(Moments ofX, Moments ofY, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        offsets.CopyTo(ofY.Mean);
        Products.AddProduct(1, ofX.Mean, weights, ofY.Mean);
        Products.Sandwich(weights, ofX.Covariance, workspace).CopyTo(ofY.Covariance);
    }

    /// <summary>The chain rule, from a gradient in the moments of y to one in those of x.</summary>
    public void PullBack(Moments inY, Moments inX, Workspace workspace)
    {
        using Workspace.Mark scope = workspace.Scope();
        Products.Multiply(inY.Mean, transposed, inX.Mean);
        Products.Sandwich(transposed, inY.Covariance, workspace).CopyTo(inX.Covariance);
    }

    /// <summary>From derivatives of the packed moments of x, a row for each, to those of y.</summary>
    public Matrix Jacobian(Matrix ofX, Workspace workspace)
    {
        int size = sources.Length;
        Matrix ofY = workspace.Matrix(Moments.PackedLength(size), ofX.Columns);
        int row = size;
        for (int a = 0; a < size; a++)
        {
            foreach (int u in sources[a])
            {
                Vectors.AddScaled(ofY.Vectors(a), weights[u, a], ofX.Vectors(u));
            }
            for (int b = a; b < size; b++)
            {
                AddCovariance(a, b, ofX, ofY.Vectors(row));
                row++;
            }
        }
        return ofY;
    }

    private void AddCovariance(int a, int b, Matrix ofX, Span<Lanes> target)
    {
        foreach (int u in sources[a])
        {
            foreach (int v in sources[b])
            {
                int position = Moments.PositionOf(u, v, weights.Rows);
                Vectors.AddScaled(target, weights[u, a] * weights[v, b], ofX.Vectors(position));
            }
        }
    }
}
