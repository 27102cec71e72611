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

/// <summary>
/// The terms of the LMS likelihood that depend on the parameters and the pattern, but not on the case.
/// </summary>
internal ref struct LmsPattern(
    LmsModel model,
    LmsRule rule,
    ReadOnlySpan<double> natural,
    ReadOnlySpan<double> centre,
    Workspace workspace
)
{
    private readonly ReadOnlySpan<double> centre = centre;
    private readonly Span<LmsIndicator> indicatorSpace = workspace.Span<LmsIndicator>(centre.Length);

    public ReadOnlySpan<double> Natural { get; } = natural;

    /// <summary>Empty for an adaptive rule, whose nodes depend on the case.</summary>
    public Span<LmsNode> Nodes { get; } = workspace.Span<LmsNode>(rule.IsAdaptive ? 0 : rule.Nodes.Length);

    public ReadOnlySpan<LmsIndicator> Indicators { get; private set; }

    /// <summary>The column of an outcome that is observed in this pattern; otherwise -1.</summary>
    public int OutcomeColumn { get; private set; }

    /// <summary>Turns sY, or the observed outcome, into S.</summary>
    public double OutcomeWeight { get; private set; }

    /// <summary>The factor on the square of the same in the log-likelihood.</summary>
    public double OutcomeSquare { get; private set; }

    public double A { get; private set; }

    public double H { get; private set; }

    /// <summary>g0, on the centred scale of an observed outcome.</summary>
    public double OutcomeIntercept { get; private set; }

    public double PrecisionOfX { get; private set; }

    public double PrecisionOfZ { get; private set; }

    /// <summary>What every case of the pattern adds to the log-likelihood.</summary>
    public double Constant { get; private set; }

    /// <summary>False outside the domain of the parameters.</summary>
    public bool TrySet(ReadOnlySpan<int> missing)
    {
        Span<double> precisions = [0, 0, 0];
        var variances = new LogProduct();
        int count = 0;
        OutcomeColumn = -1;
        double psi = Natural[Psi];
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
            var item = new LmsIndicator(
                Variable: j,
                Factor: model.FactorOf[j],
                Loading: Natural[Loading(j)],
                Intercept: Natural[Intercept(j)] - centre[j],
                Precision: 1 / variance
            );
            indicatorSpace[count] = item;
            count++;
            precisions[item.Factor] += item.Loading * item.Loading * item.Precision;
        }
        double precisionOfY = precisions[2];
        double h = 1 / (1 + precisionOfY * psi);
        Indicators = indicatorSpace[..count];
        PrecisionOfX = precisions[0];
        PrecisionOfZ = precisions[1];
        H = h;
        Constant = (Math.Log(h) - variances.Log) / 2;
        OutcomeIntercept = Natural[G0];
        if (OutcomeColumn < 0)
        {
            A = h * precisionOfY;
            OutcomeWeight = h;
            OutcomeSquare = psi * h / 2;
        }
        else
        {
            A = 1 / psi;
            OutcomeWeight = 1 / psi;
            OutcomeSquare = -0.5 / psi;
            OutcomeIntercept -= centre[OutcomeColumn];
        }
        return h > 0 && Natural[VarX] > 0 && TrySetNodes();
    }

    private readonly bool TrySetNodes()
    {
        double b = Natural[CovXZ] / Natural[VarX];
        double v = Natural[VarZ] - b * Natural[CovXZ];
        double sd = Math.Sqrt(Natural[VarX]);
        for (int k = 0; k < Nodes.Length; k++)
        {
            double u = sd * rule.Nodes[k].Node;
            double m = b * u;
            double c = OutcomeIntercept + Natural[G1] * u;
            double d = Natural[G2] + Natural[G3] * u;
            double p = PrecisionOfZ + A * d * d;
            double g = 1 / (1 + p * v);
            double vz = g * v;
            if (!(g > 0))
            {
                return false;
            }
            Nodes[k] = new LmsNode(
                K: rule.Nodes[k].LogWeight + (Math.Log(g) - PrecisionOfX * u * u - A * c * c - g * p * m * m) / 2,
                U: u,
                C: c,
                D: d,
                MinusAcd: -A * c * d,
                Gm: g * m,
                Gv: vz,
                HalfGv: vz / 2,
                MinusAc: -A * c,
                MinusAd: -A * d,
                MinusAdVz: -A * d * vz,
                AadVz: A * A * d * d * vz,
                MinusP: -p,
                MinusGp: -g * p,
                Vy: H * Natural[Psi] + H * H * d * d * vz
            );
        }
        return true;
    }
}
