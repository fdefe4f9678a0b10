using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;
using ScottPlot;

namespace Aftershock.Host.Reports;

/// <summary>Plots of a catalogue itself, which need no model.</summary>
internal static class CatalogCharts
{
    public static IEnumerable<ReportSection> Create(Region region, IReadOnlyList<Earthquake> events)
    {
        var maps = new MapCharts(region);
        yield return maps.Epicentres("catalog-map", "Epicentres, by magnitude.", events);
        yield return AgainstTime("Magnitude", events, quake => quake.Magnitude);
        yield return AgainstTime("Latitude", events, quake => quake.Epicentre.Latitude);
        yield return AgainstTime("Longitude", events, quake => maps.Position(quake.Epicentre).X);
    }

    public static Figure MagnitudeFrequency(IReadOnlyList<double> magnitudes, double threshold, GutenbergRichter? slope) => Charts.Draw(
        "magnitude-frequency", "How many events there are of each magnitude, with the fitted slope above the threshold.",
        "Magnitude", "Events", plot =>
        {
            var bins = magnitudes.CountBy(m => Math.Floor((10 * m) + 0.5 + 1e-6) / 10).OrderBy(bin => bin.Key).ToList();
            plot.Dots(bins.Select((bin, i) => (bin.Key, Math.Log10(bins.Skip(i).Sum(x => x.Value)))), Charts.Blue, 6, "at or above");
            plot.Dots(bins.Select(bin => (bin.Key, Math.Log10(bin.Value))), Charts.Grey, 4, "in each 0.1");
            if (slope is not null)
            {
                double[] ends = [threshold, bins[^1].Key];
                plot.Line(
                    ends.Select(m => (m, Math.Log10(slope.Count * slope.ShareAbove(m - threshold)))), Charts.Orange, $"b = {slope.B:F2}");
            }

            plot.Axes.Left.ShowPowersOfTen();
            plot.ShowLegend(Alignment.UpperRight);
        });

    /// <summary>A time axis: in years for a long catalogue, and in days from its start for a short one.</summary>
    public static (string Label, Func<DateTimeOffset, double> Position) TimeAxis(DateTimeOffset first, DateTimeOffset last) =>
        (last - first).TotalDays > 2500
            ? ("Year", time => 1970 + ((time - DateTimeOffset.UnixEpoch).TotalDays / 365.2425))
            : ($"Days from {first.UtcDateTime:yyyy-MM-dd HH:mm} UTC", time => (time - first).TotalDays);

    private static Figure AgainstTime(string quantity, IReadOnlyList<Earthquake> events, Func<Earthquake, double> value)
    {
        var (label, position) = TimeAxis(events[0].Time, events[^1].Time);
        var caption = $"{quantity} against time. The largest events are orange.";
        return Charts.Draw($"{quantity.ToLowerInvariant()}-time", caption, label, quantity, plot =>
        {
            var largest = events.OrderByDescending(quake => quake.Magnitude).Take(Math.Min(12, events.Count / 10));
            plot.Dots(events.Select(quake => (position(quake.Time), value(quake))), Charts.Blue.WithAlpha(0.45), 3);
            plot.Dots(largest.Select(quake => (position(quake.Time), value(quake))), Charts.Orange, 7);
        });
    }
}
