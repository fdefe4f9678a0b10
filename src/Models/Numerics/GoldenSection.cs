using MathNet.Numerics;

namespace Aftershock.Models.Numerics;

/// <summary>Maximises a function of one variable by golden-section search, within an interval.</summary>
/// <remarks>
/// MathNet's search leaves the interval when the maximum is at one end, which the fits must report. It also takes more evaluations.
/// </remarks>
internal static class GoldenSection
{
    /// <summary>Returns the position of the maximum of a function that has only one.</summary>
    public static double Maximize(Func<double, double> function, double low, double high, double tolerance)
    {
        const double Share = Constants.GoldenRatio - 1;
        var left = double.Lerp(high, low, Share);
        var right = double.Lerp(low, high, Share);
        var leftValue = function(left);
        var rightValue = function(right);
        while (high - low > tolerance)
        {
            if (leftValue < rightValue)
            {
                low = left;
                left = right;
                leftValue = rightValue;
                right = double.Lerp(low, high, Share);
                rightValue = function(right);
            }
            else
            {
                high = right;
                right = left;
                rightValue = leftValue;
                left = double.Lerp(high, low, Share);
                leftValue = function(left);
            }
        }

        return (low + high) / 2;
    }

    /// <summary>Does the same for a function that may have several maxima. A scan in some steps brackets the highest first.</summary>
    public static double ScanAndMaximize(Func<double, double> function, double low, double high, int steps, double tolerance)
    {
        var step = (high - low) / steps;
        var near = Enumerable.Range(0, steps + 1).Select(i => low + (i * step)).MaxBy(function);
        return Maximize(function, Math.Max(low, near - step), Math.Min(high, near + step), tolerance);
    }
}
