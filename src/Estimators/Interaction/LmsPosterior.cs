namespace Sim.Estimators.Interaction;

/// <summary>
/// The log of each case's sum over the nodes, and its posterior means over them. Eight cases, one in each lane.
/// </summary>
internal struct LmsPosterior
{
    /// <summary>The largest exponent among the nodes.</summary>
    public Lanes Largest;

    /// <summary>The sum over the nodes, divided by exp(Largest).</summary>
    public Lanes Total;

    // The means of X (which is u at a node), Z and Y, and of their squares.
    public Lanes U;
    public Lanes UU;
    public Lanes Z;
    public Lanes ZZ;
    public Lanes Y;
    public Lanes YY;

    // The means of the score r, and of r X, r Z, r Z X and r^2.
    public Lanes R;
    public Lanes RU;
    public Lanes Rd;
    public Lanes RdU;
    public Lanes RR;

    // The means of the score p times X, and of p^2 - G P.
    public Lanes PU;
    public Lanes PP;
}
