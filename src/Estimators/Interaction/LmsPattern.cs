using Sim.Numerics;
using static Sim.Estimators.Interaction.LmsModel;

namespace Sim.Estimators.Interaction;

/// <summary>An observed indicator, with its intercept on the centred scale of the data.</summary>
internal readonly record struct LmsIndicator(
    int Variable,
    int Factor,
    double Loading,
    double Intercept,
    double Precision
);

/// <summary>The parts of the LMS likelihood that depend on the parameters and the pattern, but not on the case.</summary>
internal ref struct LmsPattern(
    LmsModel model,
    ReadOnlySpan<double> natural,
    ReadOnlySpan<double> centre,
    Workspace workspace
)
{
    private readonly ReadOnlySpan<double> centre = centre;
    private readonly Span<LmsIndicator> room = workspace.Span<LmsIndicator>(centre.Length);

    public ReadOnlySpan<double> Natural { get; } = natural;

    public Span<LmsNode> Nodes { get; } = workspace.Span<LmsNode>(model.Nodes.Length);

    public ReadOnlySpan<LmsIndicator> Indicators { get; private set; }

    /// <summary>The column of an outcome that is observed in this pattern; otherwise -1.</summary>
    public int OutcomeColumn { get; private set; }

    /// <summary>Turns sY, or the observed outcome, into S.</summary>
    public double OutcomeWeight { get; private set; }

    /// <summary>The factor on the square of the same in the log-likelihood.</summary>
    public double OutcomeSquare { get; private set; }

    public double A { get; private set; }

    public double PrecisionOfX { get; private set; }

    /// <summary>What every case of the pattern adds to the log-likelihood.</summary>
    public double Constant { get; private set; }

    /// <summary>False outside the domain of the parameters.</summary>
    public bool TrySet(ReadOnlySpan<int> missing)
    {
        Span<double> precisions = [0, 0, 0];
        var variances = new LogProduct();
        (int count, OutcomeColumn, double psi) = (0, -1, Natural[Psi]);
        for (int j = 0; j < centre.Length; j++)
        {
            if (missing.Contains(j))
            {
                continue;
            }
            double variance = model.FactorOf[j] == LmsModel.Outcome ? psi : Natural[Unique(j)];
            if (!(variance > 0))
            {
                return false;
            }
            variances.Multiply(2 * Math.PI * variance);
            if (model.FactorOf[j] == LmsModel.Outcome)
            {
                OutcomeColumn = j;
                continue;
            }
            LmsIndicator item = room[count++] = new LmsIndicator(
                j,
                model.FactorOf[j],
                Natural[Loading(j)],
                Natural[Intercept(j)] - centre[j],
                1 / variance
            );
            precisions[item.Factor] += item.Loading * item.Loading * item.Precision;
        }
        double h = 1 / (1 + precisions[2] * psi);
        Indicators = room[..count];
        (PrecisionOfX, Constant) = (precisions[0], (Math.Log(h) - variances.Log) / 2);
        (A, OutcomeWeight, OutcomeSquare) =
            OutcomeColumn < 0 ? (h * precisions[2], h, psi * h / 2) : (1 / psi, 1 / psi, -0.5 / psi);
        return h > 0
            && Natural[VarX] > 0
            && TrySetNodes(precisions[1], h, Natural[G0] - (OutcomeColumn < 0 ? 0 : centre[OutcomeColumn]));
    }

    private readonly bool TrySetNodes(double precisionOfZ, double h, double intercept)
    {
        double b = Natural[CovXZ] / Natural[VarX],
            v = Natural[VarZ] - b * Natural[CovXZ],
            sd = Math.Sqrt(Natural[VarX]);
        for (int k = 0; k < Nodes.Length; k++)
        {
            double u = sd * model.Nodes[k].Node,
                m = b * u,
                c = intercept + Natural[G1] * u,
                d = Natural[G2] + Natural[G3] * u;
            double p = precisionOfZ + A * d * d,
                g = 1 / (1 + p * v),
                vz = g * v;
            if (!(g > 0))
            {
                return false;
            }
            Nodes[k] = new LmsNode(
                model.Nodes[k].LogWeight + (Math.Log(g) - PrecisionOfX * u * u - A * c * c - g * p * m * m) / 2,
                u,
                c,
                d,
                -A * c * d,
                g * m,
                vz,
                vz / 2,
                -A * c,
                -A * d,
                -A * d * vz,
                A * A * d * d * vz,
                -p,
                -g * p,
                h * Natural[Psi] + h * h * d * d * vz
            );
        }
        return true;
    }
}
