namespace Aftershock.Models.Hazard;

/// <summary>
/// A ground motion: a lognormal peak acceleration, as the natural logarithm of its median in g and the standard deviation of that.
/// </summary>
public readonly record struct Motion(double LnMedianG, double Sigma)
{
    public const double GalPerG = 980.665;

    public double MedianG => Math.Exp(LnMedianG);

    internal static Motion FromLog10Gal(double log10Gal, double sigmaLog10) =>
        new((log10Gal * Math.Log(10)) - Math.Log(GalPerG), sigmaLog10 * Math.Log(10));
}
