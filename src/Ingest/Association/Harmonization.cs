using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Association;

/// <summary>
/// Magnitude homogenisation: it makes the events that only other sources report fit a model of USGS's catalogue. Their magnitudes are
/// moved to USGS's scale. A denser network's small events are left out, since the model already allows for the earthquakes that USGS
/// misses. The result depends on the stored reports alone, not on their order.
/// </summary>
public sealed class Harmonization
{
    public const double LargestOffset = 1.5;

    private const int MinPairs = 20;
    private const double WorldwideThreshold = 4;

    // Agencies scatter by 0.2 to 0.3, so an event this far above the threshold is one that USGS missed, not one that it found smaller.
    private const double UnconfirmedMargin = 0.5;

    private static readonly TimeSpan PublicationDelay = TimeSpan.FromDays(1);

    private readonly double _threshold;
    private readonly (GeoBox Box, TimeWindow Settled)[] _usgsCoverage;

    public Harmonization(
        double threshold, HarmonizationOptions options, IEnumerable<MagnitudeDifference> differences, IEnumerable<Coverage> coverage)
    {
        _threshold = threshold;
        var learnt = differences.GroupBy(x => x.Source)
            .Where(source => source.Sum(x => x.Count) >= MinPairs)
            .Select(source => KeyValuePair.Create(source.Key, Median(source)));
        Offsets = options.Offsets.UnionBy(learnt, pair => pair.Key).ToDictionary();
        _usgsCoverage = options.FollowUsgs ?? threshold >= WorldwideThreshold
            ? [.. coverage
                .Where(x => x.Source is Report.UsgsSource or Coverage.UsgsFileSource && x.MinMagnitude <= threshold + 0.05)
                .Select(x => (
                    x.Box,
                    x.Source == Report.UsgsSource ? x.Period with { To = WholeHour(x.Period.To - PublicationDelay) } : x.Period))]
            : [];
    }

    /// <summary>What is added to each source's magnitudes.</summary>
    public IReadOnlyDictionary<string, double> Offsets { get; }

    /// <summary>Creates the homogenisation for the events of some files, each given with its preferred report first.</summary>
    public static Harmonization OfFiles(IReadOnlyList<IReadOnlyList<Report>> events, double threshold, HarmonizationOptions options)
    {
        var usgsEvents = events.Where(reports => reports[0].Source == Report.UsgsSource).ToList();
        var differences = usgsEvents
            .SelectMany(reports =>
                reports.Skip(1).Select(other => (other.Source, Usgs: reports[0].Origin.Magnitude, other.Origin.Magnitude)))
            .Where(pair => (pair.Usgs + pair.Magnitude) / 2 >= threshold)
            .Select(pair => new MagnitudeDifference(
                pair.Source, (int)Math.Round(10 * (pair.Usgs - pair.Magnitude)!.Value, MidpointRounding.AwayFromZero), 1));
        var coverage = usgsEvents.Count < events.Count ? Coverage.FromUsgsFiles([.. usgsEvents.Select(reports => reports[0])]) : [];
        return new Harmonization(threshold, options, differences, coverage);
    }

    /// <summary>An event's preferred report as the models take it, or null if they leave it out.</summary>
    public Report? ForModel(Report preferred)
    {
        if (preferred.Source == Report.UsgsSource || preferred.Origin is not { Magnitude: { } given } origin)
        {
            return preferred;
        }

        var magnitude = Offsets.TryGetValue(preferred.Source, out var offset) && offset != 0 ? Math.Round(given + offset, 6) : given;
        if (magnitude < MinMagnitudeFor(origin) - 1e-6)
        {
            return null;
        }

        return magnitude == given ? preferred : preferred with { Origin = origin with { Magnitude = magnitude } };
    }

    public Earthquake? ForModel(CatalogEvent? item) =>
        item is not null && ForModel(item.Preferred) is { } report ? (item with { Preferred = report }).ToEarthquake() : null;

    public bool TreatsEventsAs(Harmonization other) =>
        _usgsCoverage.SequenceEqual(other._usgsCoverage) && Offsets.Count == other.Offsets.Count && Offsets.All(other.Offsets.Contains);

    private static double Median(IEnumerable<MagnitudeDifference> differences)
    {
        var sorted = differences.OrderBy(x => x.Tenths).ToList();
        var half = sorted.Sum(x => x.Count) / 2.0;
        var index = 0;
        for (var count = sorted[0].Count; count < half; count += sorted[index].Count)
        {
            index++;
        }

        return Math.Clamp(sorted[index].Tenths / 10.0, -LargestOffset, LargestOffset);
    }

    // Rounding makes the rule change once an hour, and not at every poll.
    private static DateTimeOffset WholeHour(DateTimeOffset time) => time.AddTicks(-(time.UtcTicks % TimeSpan.TicksPerHour));

    /// <summary>Until USGS has had time to publish, another source stands in for it down to the threshold.</summary>
    private double MinMagnitudeFor(Origin origin)
    {
        var minMagnitude = double.NegativeInfinity;
        foreach (var (box, settled) in _usgsCoverage)
        {
            if (box.Contains(origin.Epicentre))
            {
                minMagnitude = Math.Max(minMagnitude, _threshold + (settled.Contains(origin.Time) ? UnconfirmedMargin : 0));
            }
        }

        return minMagnitude;
    }
}
