using System.Numerics;
using System.Runtime.CompilerServices;
using Aftershock.Models.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Aftershock.Models.Clusters;

/// <summary>
/// Integrals over all pairs of places in a window, by Fourier transform: a few milliseconds where summing pairs of pixels takes
/// minutes. Images are taken as constant over blocks of two by two pixels. Their correlation is then exactly bilinear between
/// whole lags, so kernels far narrower than a block are still integrated correctly.
/// </summary>
internal sealed class LagGrid(ObservationWindow window, DeterministicParallel workers)
{
    private const int Blocks = ObservationWindow.Side / 2;

    // The grid is twice as wide as the blocks, so that no lag wraps round.
    private const int Size = 2 * Blocks;

    private readonly double _widthKm = 2 * window.PixelWidthKm;
    private readonly double _heightKm = 2 * window.PixelHeightKm;

    /// <summary>The transform of an image's integral over each block.</summary>
    public Complex[] Transform(double[] pixels)
    {
        var blocks = new Complex[Size * Size];
        foreach (var i in window.Pixels)
        {
            blocks[(i / ObservationWindow.Side / 2 * Size) + (i % ObservationWindow.Side / 2)] += pixels[i] * window.PixelAreaKm2;
        }

        return Transform(blocks);
    }

    /// <summary>∫ f(u) f(u + h) du at each whole lag h, from the transform of f.</summary>
    public double[] Autocorrelation(Complex[] transform)
    {
        // The power is real and even, so the forward transform inverts it.
        var scale = 1 / (_widthKm * _heightKm * Size * Size);
        return Array.ConvertAll(Transform(Array.ConvertAll(transform, z => z * Complex.Conjugate(z))), z => Math.Max(0, z.Real * scale));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double[] byLag, double eastKm, double northKm)
    {
        var (corners, x, y) = Locate(eastKm, northKm);
        return double.Lerp(
            double.Lerp(byLag[corners.SouthWest], byLag[corners.SouthEast], x),
            double.Lerp(byLag[corners.NorthWest], byLag[corners.NorthEast], x), y);
    }

    /// <summary>The mean over all directions at one distance. An autocorrelation is even, so half the circle will do.</summary>
    public double RingMean(double[] byLag, double distanceKm)
    {
        const int Directions = 32;
        var sum = 0.0;
        for (var k = 0; k < Directions; k++)
        {
            var (sin, cos) = double.SinCosPi((k + 0.5) / Directions);
            sum += At(byLag, distanceKm * cos, distanceKm * sin);
        }

        return sum / Directions;
    }

    /// <summary>The transform of a radial density, given by its share within each distance, as weights on the whole lags.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Spectrum(Func<double, double> shareWithin)
    {
        var weights = new Complex[Size * Size];
        var maxLagKm = Blocks * double.Hypot(_widthKm, _heightKm);
        var minSideKm = Math.Min(_widthKm, _heightKm);

        // Rings widen outwards, where the density is smooth.
        var outer = 0.0;
        while (outer < maxLagKm)
        {
            var inner = outer;
            outer = (1.02 * inner) + (minSideKm / 64);
            var radius = (inner + outer) / 2;
            var directions = 16 + (4 * (int)Math.Min(250, 2 * outer / minSideKm));
            var mass = (shareWithin(outer) - shareWithin(inner)) / directions / (_widthKm * _heightKm * Size * Size);
            for (var k = 0; k < directions && mass > 0; k++)
            {
                var (sin, cos) = double.SinCosPi(2 * (k + 0.5) / directions);
                if (Math.Abs(radius * cos) < Blocks * _widthKm && Math.Abs(radius * sin) < Blocks * _heightKm)
                {
                    var (corners, x, y) = Locate(radius * cos, radius * sin);
                    weights[corners.SouthWest] += mass * (1 - x) * (1 - y);
                    weights[corners.SouthEast] += mass * x * (1 - y);
                    weights[corners.NorthWest] += mass * (1 - x) * y;
                    weights[corners.NorthEast] += mass * x * y;
                }
            }
        }

        return Array.ConvertAll(Transform(weights), z => z.Real);
    }

    /// <summary>
    /// ∬ a(u) b(v) k(u − v) du dv, by Parseval's theorem, from two <see cref="Transform(double[])"/>s and a <see cref="Spectrum"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double PairIntegral(Complex[] a, Complex[] b, double[] spectrum)
    {
        var sum = 0.0;
        for (var i = 0; i < spectrum.Length; i++)
        {
            sum += ((a[i].Real * b[i].Real) + (a[i].Imaginary * b[i].Imaginary)) * spectrum[i];
        }

        return sum;
    }

    /// <summary>
    /// Returns the four whole lags round a lag, and where it lies between them. A lag beyond the window gives the middle one, which is
    /// zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ((int SouthWest, int SouthEast, int NorthWest, int NorthEast) Corners, double X, double Y) Locate(double eastKm, double northKm)
    {
        var x = Math.Clamp(eastKm / _widthKm, -Blocks, Blocks) + Size;
        var y = Math.Clamp(northKm / _heightKm, -Blocks, Blocks) + Size;
        var west = (int)x % Size;
        var east = ((int)x + 1) % Size;
        var south = (int)y % Size * Size;
        var north = ((int)y + 1) % Size * Size;
        return ((south + west, south + east, north + west, north + east), x - (int)x, y - (int)y);
    }

    private Complex[] Transform(Complex[] values)
    {
        foreach (var (lineStep, itemStep) in new[] { (Size, 1), (1, Size) })
        {
            workers.ForChunks(Size, 32, (start, end) =>
            {
                var line = new Complex[Size];
                for (var j = start; j < end; j++)
                {
                    TransformLine(values, line, j * lineStep, itemStep);
                }
            });
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TransformLine(Complex[] values, Complex[] line, int first, int step)
    {
        for (var i = 0; i < Size; i++)
        {
            line[i] = values[first + (i * step)];
        }

        Fourier.Forward(line, FourierOptions.NoScaling);
        for (var i = 0; i < Size; i++)
        {
            values[first + (i * step)] = line[i];
        }
    }
}
