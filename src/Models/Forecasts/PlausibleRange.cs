using static System.FormattableString;

namespace Aftershock.Models.Forecasts;

internal static class PlausibleRange
{
    /// <summary>Returns null if every value is within its limits. A value that is not a number never is.</summary>
    public static string? DescribeFirstOutside(IEnumerable<(string Name, double Value, double Min, double Max)> limits) => limits
        .Where(limit => !(limit.Value >= limit.Min && limit.Value <= limit.Max))
        .Select(limit => Invariant($"{limit.Name} is {limit.Value:G3}, outside the plausible {limit.Min:G3} to {limit.Max:G3}"))
        .FirstOrDefault();
}
