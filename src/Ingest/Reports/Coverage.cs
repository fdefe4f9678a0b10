using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Reports;

/// <summary>A source reported everything of at least this magnitude in this box during this period.</summary>
public sealed record Coverage(string Source, GeoBox Box, double MinMagnitude, TimeWindow Period)
{
    public const string FileSource = "file";
    public const string MqttSource = "mqtt";

    /// <summary>A file's box is only that of its events, so it need not reach a region's very edge.</summary>
    public bool Spans(GeoBox region, double minMagnitude) => Source == FileSource
        ? Box.ShareOf(region) >= 0.9 && MinMagnitude <= minMagnitude + 0.05
        : Box.ShareOf(region) >= 1 - 1e-9 && MinMagnitude <= minMagnitude;

    /// <summary>
    /// The periods in which a region's catalogue counts as complete. Where nothing spans the region, files that reach over more
    /// than <paramref name="leastShare"/> of it are all there is, and are taken to hold its earthquakes.
    /// </summary>
    public static IReadOnlyList<TimeWindow> PeriodsOf(
        IReadOnlyCollection<Coverage> all, GeoBox region, double minMagnitude, double leastShare = 0)
    {
        var useful = all.Where(coverage => coverage.Spans(region, minMagnitude)).ToList();
        if (useful.Sum(coverage => coverage.Period.Days) < 365)
        {
            useful.AddRange(all.Where(coverage => coverage.Source == FileSource && coverage.Box.ShareOf(region) > leastShare));
        }

        return TimeWindow.Union(useful.Select(coverage => coverage.Period));
    }

    /// <summary>What a file with these reports covers: its first event to its last. Null when there are none.</summary>
    public static Coverage? OfFile(IReadOnlyCollection<Report> reports, Coverage? earlierPart = null)
    {
        var parts = reports.Select(report => report.Origin).Select(origin => new Coverage(
            FileSource,
            new GeoBox(origin.Epicentre.Longitude, origin.Epicentre.Latitude, origin.Epicentre.Longitude, origin.Epicentre.Latitude),
            origin.Magnitude ?? 10,
            new TimeWindow(origin.Time, origin.Time.AddMilliseconds(1)))).Append(earlierPart).OfType<Coverage>().ToList();
        return parts.Count == 0 ? null : new Coverage(
            FileSource,
            GeoBox.Around(parts.Select(part => part.Box)),
            parts.Min(part => part.MinMagnitude),
            new TimeWindow(parts.Min(part => part.Period.From), parts.Max(part => part.Period.To)));
    }
}
