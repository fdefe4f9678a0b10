using System.Globalization;
using Aftershock.Models;
using static System.FormattableString;

namespace Aftershock.Host.Common;

/// <summary>Reads a number that a user typed in an option, a setting or a query.</summary>
internal static class BoundedNumber
{
    /// <exception cref="InvalidInputException">It is not a number, or it is outside the bounds, which are inclusive.</exception>
    public static double Parse(string text, double min, double max) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= min && value <= max
            ? value
            : throw new InvalidInputException(Invariant($"'{text}' is not a number from {min} to {max}"));
}
