namespace Aftershock.Models.Etas.Fitting;

/// <summary>Sums the Gaussian kernels of some of the events, at all of them.</summary>
internal interface ISmoother
{
    /// <summary>Overwrites <paramref name="densities"/> with Σ weight · N(· ; place, bandwidth² I), per km².</summary>
    void Smooth(double[] weights, double[] densities);
}
