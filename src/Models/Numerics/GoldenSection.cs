using MathNet.Numerics;

namespace Aftershock.Models.Numerics;

/// <summary>Maximises a function of one variable, staying between the ends, which the library's search does not.</summary>
internal static class GoldenSection
{
    /// <summary>For a function with one peak.</summary>
    public static double Peak(Func<double, double> height, double low, double high, double tolerance)
    {
        const double Share = Constants.GoldenRatio - 1;
        var left = double.Lerp(high, low, Share);
        var right = double.Lerp(low, high, Share);
        var leftHeight = height(left);
        var rightHeight = height(right);
        while (high - low > tolerance)
        {
            if (leftHeight < rightHeight)
            {
                (low, left, leftHeight, right) = (left, right, rightHeight, double.Lerp(left, high, Share));
                rightHeight = height(right);
            }
            else
            {
                (high, right, rightHeight, left) = (right, left, leftHeight, double.Lerp(right, low, Share));
                leftHeight = height(left);
            }
        }

        return (low + high) / 2;
    }

    /// <summary>For a function that may have several: a scan in some steps brackets the highest first.</summary>
    public static double HighestPeak(Func<double, double> height, double low, double high, int steps, double tolerance)
    {
        var step = (high - low) / steps;
        var near = Enumerable.Range(0, steps + 1).Select(i => low + (i * step)).MaxBy(height);
        return Peak(height, Math.Max(low, near - step), Math.Min(high, near + step), tolerance);
    }
}
