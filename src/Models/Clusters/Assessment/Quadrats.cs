using Aftershock.Models.Geography;
using SpecialFunctions = MathNet.Numerics.SpecialFunctions;

namespace Aftershock.Models.Clusters;

/// <summary>Five by five quadrats, with neighbours joined until each expects five events, as the χ² test needs.</summary>
internal sealed class Quadrats
{
    private const int PerSide = 5;
    private const double MinExpected = 5;

    private readonly ObservationWindow _window;
    private readonly int[] _groupOf = new int[PerSide * PerSide];
    private readonly List<double> _shares = [0];

    public Quadrats(ObservationWindow window, double[] intensities, int events)
    {
        _window = window;
        var masses = new double[_groupOf.Length];
        var total = window.Pixels.Sum(pixel => intensities[pixel]);
        Array.ForEach(window.Pixels, pixel => masses[QuadratAt(pixel)] += intensities[pixel] / total);
        for (var quadrat = 0; quadrat < masses.Length; quadrat++)
        {
            if (_shares[^1] * events >= MinExpected && masses.Skip(quadrat).Sum() * events >= MinExpected)
            {
                _shares.Add(0);
            }

            _groupOf[quadrat] = _shares.Count - 1;
            _shares[^1] += masses[quadrat];
        }
    }

    public double ChiSquared(PlanePoint[] points)
    {
        var counts = new int[_shares.Count];
        Array.ForEach(points, point => counts[_groupOf[QuadratAt(_window.PixelAt(point) ?? 0)]]++);
        return counts
            .Zip(_shares, (count, share) => Math.Pow(count - (share * points.Length), 2) / (share * Math.Max(1, points.Length)))
            .Sum();
    }

    public QuadratTest Test(PlanePoint[] points, double fittedDegrees)
    {
        var statistic = ChiSquared(points);
        var degrees = Math.Max(1, _shares.Count - fittedDegrees);
        return new QuadratTest(statistic, degrees, SpecialFunctions.GammaUpperRegularized(degrees / 2, statistic / 2));
    }

    /// <summary>Returns a pixel's quadrat. Rows are numbered in alternating directions, so that successive quadrats touch.</summary>
    private static int QuadratAt(int pixel)
    {
        var column = pixel % ObservationWindow.Side * PerSide / ObservationWindow.Side;
        var row = pixel / ObservationWindow.Side * PerSide / ObservationWindow.Side;
        return (row * PerSide) + (row % 2 == 0 ? column : PerSide - 1 - column);
    }
}
