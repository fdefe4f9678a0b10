using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;

namespace Aftershock.Models.Simulation;

/// <summary>
/// A simulated forecast: counts in an area, for several windows, at the threshold and each whole magnitude up to 8. If the area has had an
/// earthquake lately, each window's last count is of those at least as large as <paramref name="Largest"/>.
/// </summary>
public sealed record FullForecast(RegionForecast Basis, ForecastArea Area, Earthquake? Largest, IReadOnlyList<WindowForecast> Windows)
{
    /// <summary>A day, a week, a month and a year.</summary>
    public static IReadOnlyList<TimeSpan> UsualHorizons { get; } = [.. new[] { 1, 7, 30, 365 }.Select(days => TimeSpan.FromDays(days))];

    public static FullForecast Of(
        RegionForecast basis, ForecastArea area, IEnumerable<TimeSpan> horizons, SimulationOptions options, CancellationToken cancellation)
    {
        var threshold = basis.Model.Range.MinMagnitude;
        var largest = area.Largest(basis);
        List<double> magnitudes = [threshold, .. Enumerable.Range(-2, 11).Where(m => m > threshold)];
        if (largest is not null)
        {
            magnitudes.Add(largest.Magnitude);
        }

        var windows = Continuations.Of(basis, horizons, options, cancellation)
            .Select(catalogs => WindowForecast.Simulate(catalogs, area.Contains, magnitudes));
        return new FullForecast(basis, area, largest, [.. windows]);
    }

    public IEnumerable<CountForecast> ByMagnitude(WindowForecast window) => window.Counts.SkipLast(Largest is null ? 0 : 1);

    public CountForecast? AboveLargest(WindowForecast window) => Largest is null ? null : window.Counts[^1];
}
