using static Aftershock.Models.Etas.Fitting.TransformedParameters;

namespace Aftershock.Models.Etas.Fitting;

/// <summary>A source with everything that does not depend on the target worked out.</summary>
internal readonly record struct PreparedSource(double Days, double X, double Y, double Excess, double LogPeakRate, double InverseScale)
{
    /// <summary>The rate at no delay and no distance is K e^(α m) / c · (q − 1)/(π s).</summary>
    public static PreparedSource From(PlaneEvent source, double[] theta)
    {
        var logScale = theta[LogD2] + (theta[Gamma] * source.Excess);
        var logPeakRate = theta[LogK] + (theta[Alpha] * source.Excess) - theta[LogC]
            + theta[LogQ] - Math.Log(Math.PI) - logScale;
        return new PreparedSource(source.Days, source.X, source.Y, source.Excess, logPeakRate, Math.Exp(-logScale));
    }
}
