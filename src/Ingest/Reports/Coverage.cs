using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Reports;

/// <summary>Completeness of a source: it reported every event of at least this magnitude in this box during this period.</summary>
public sealed record Coverage(string Source, GeoBox Box, double MinMagnitude, TimeWindow Period)
{
    public const string FileSource = "file";

    /// <summary>Recorded beside <see cref="FileSource"/> for a file of USGS's own events.</summary>
    public const string UsgsFileSource = "file/usgs";

    public const string MqttSource = "mqtt";

    /// <summary>A file with fewer events is a selection, not a catalogue, so its period must not count as complete.</summary>
    public const int LeastEventsInFile = 100;

    /// <summary>Whether this covers a region. A file's box is only that of its events, so it need not reach the region's edges.</summary>
    public bool Spans(GeoBox region, double minMagnitude) => Source == FileSource
        ? Box.ShareOf(region) >= 0.9 && MinMagnitude <= minMagnitude + 0.05
        : Box.ShareOf(region) >= 1 - 1e-9 && MinMagnitude <= minMagnitude;

    /// <summary>
    /// The periods in which a region's catalogue counts as complete. If less than a year spans the region, files that cover more than
    /// <paramref name="leastShare"/> of it are the only data, and are taken to be complete there.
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

    /// <summary>
    /// The coverage of USGS reports that came from files, given oldest first. A gap of 90 days marks the end of one file.
    /// </summary>
    internal static List<Coverage> FromUsgsFiles(IReadOnlyList<Report> reports)
    {
        var runs = new List<List<Report>>();
        foreach (var report in reports)
        {
            if (runs.Count == 0 || report.Origin.Time - runs[^1][^1].Origin.Time > TimeSpan.FromDays(90))
            {
                runs.Add([]);
            }

            runs[^1].Add(report);
        }

        return [.. runs.Where(run => run.Count >= LeastEventsInFile).Select(run => OfFile(run)! with { Source = UsgsFileSource })];
    }

    /// <summary>What a file with these reports covers: its first event to its last. Null when there are none.</summary>
    public static Coverage? OfFile(IReadOnlyCollection<Report> reports, Coverage? earlierPart = null)
    {
        if (reports.Count == 0)
        {
            return earlierPart;
        }

        var origins = reports.Select(report => report.Origin).ToList();
        var places = origins.Select(
            x => new GeoBox(x.Epicentre.Longitude, x.Epicentre.Latitude, x.Epicentre.Longitude, x.Epicentre.Latitude));
        var first = origins.Min(x => x.Time);
        var last = origins.Max(x => x.Time).AddMilliseconds(1);
        return new Coverage(
            FileSource,
            GeoBox.Around(earlierPart is null ? places : places.Append(earlierPart.Box)),
            Math.Min(origins.Min(x => x.Magnitude ?? 10), earlierPart?.MinMagnitude ?? 10),
            new TimeWindow(
                earlierPart?.Period.From < first ? earlierPart.Period.From : first,
                earlierPart?.Period.To > last ? earlierPart.Period.To : last));
    }
}
