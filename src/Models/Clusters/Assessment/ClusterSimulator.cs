using Aftershock.Models.Geography;
using MathNet.Numerics.Distributions;

namespace Aftershock.Models.Clusters;

/// <summary>Draws patterns from a cluster process whose intensity is given for each pixel, by thinning a stationary one.</summary>
internal sealed class ClusterSimulator(ObservationWindow window, double[] intensities, Clustering clustering)
{
    // The Cauchy kernel's tail has no end. Parents are drawn out to where this share of offspring fall, and the rest, which are so
    // far from their siblings as to be independent, are added as a Poisson process. The mean intensity is then exact.
    private readonly double _nearShare = clustering.Kernel == ClusterKernel.Cauchy ? 0.98 : 1 - 1e-6;
    private readonly double _peak = intensities.Max();

    public PlanePoint[] Simulate(int seed)
    {
        var random = new Random(seed);
        var points = new List<PlanePoint>();
        var marginKm = clustering.Kernel.FromParentKm(_nearShare, clustering.OmegaKm);
        for (var parents = Poisson.Sample(random, clustering.KappaPerKm2 * AreaKm2(marginKm)); parents > 0; parents--)
        {
            var parent = Anywhere(random, marginKm);
            for (var n = Poisson.Sample(random, _nearShare * _peak / clustering.KappaPerKm2); n > 0; n--)
            {
                var distanceKm = clustering.Kernel.FromParentKm(_nearShare * random.NextDouble(), clustering.OmegaKm);
                var (sin, cos) = double.SinCosPi(2 * random.NextDouble());
                Thin(new PlanePoint(parent.X + (distanceKm * cos), parent.Y + (distanceKm * sin)));
            }
        }

        for (var n = Poisson.Sample(random, (1 - _nearShare) * _peak * AreaKm2(0)); n > 0; n--)
        {
            Thin(Anywhere(random, 0));
        }

        return [.. points];

        void Thin(PlanePoint point)
        {
            if (window.PixelAt(point) is { } pixel && random.NextDouble() * _peak < intensities[pixel])
            {
                points.Add(point);
            }
        }
    }

    private double AreaKm2(double marginKm) =>
        ((ObservationWindow.Side * window.PixelWidthKm) + (2 * marginKm))
        * ((ObservationWindow.Side * window.PixelHeightKm) + (2 * marginKm));

    private PlanePoint Anywhere(Random random, double marginKm) => new(
        window.Corner.X + double.Lerp(-marginKm, (ObservationWindow.Side * window.PixelWidthKm) + marginKm, random.NextDouble()),
        window.Corner.Y + double.Lerp(-marginKm, (ObservationWindow.Side * window.PixelHeightKm) + marginKm, random.NextDouble()));
}
