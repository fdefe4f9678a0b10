using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Geography;

namespace Aftershock.Ingest.Association;

/// <summary>
/// So many earthquakes to which USGS gave a magnitude <paramref name="Tenths"/> tenths above another source's. Only those count whose
/// two magnitudes have a mean at the threshold or above: choosing by either one, or where a catalogue thins out, biases the difference.
/// </summary>
public sealed record MagnitudeDifference(string Source, int Tenths, int Count);

/// <summary>What the operator has decided about mixing sources.</summary>
public sealed record HarmonizationOptions
{
    /// <summary>
    /// Whether to hold other sources to what USGS would list. Null: yes, if the threshold is one that USGS reaches worldwide.
    /// </summary>
    public bool? FollowUsgs { get; init; }

    /// <summary>Added to a source's magnitudes, in place of the offset that would be learnt.</summary>
    public IReadOnlyDictionary<string, double> Offsets { get; init; } = new Dictionary<string, double>();
}

/// <summary>
/// Makes the events that only other sources report fit a model of USGS's catalogue. Their magnitudes are moved to its scale. A denser
/// network's small events are left out, since the model already allows for the earthquakes that USGS misses. It depends on the
/// stored reports alone, not on their order.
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

    /// <summary>For the events of some files, each with its preferred report first.</summary>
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
        return magnitude < MinMagnitudeFor(origin) - 1e-6 ? null
            : magnitude == given ? preferred
            : preferred with { Origin = origin with { Magnitude = magnitude } };
    }

    public Earthquake? ForModel(CatalogEvent? item) =>
        item is not null && ForModel(item.Preferred) is { } report ? (item with { Preferred = report }).ToEarthquake() : null;

    public bool TreatsEventsAs(Harmonization other) =>
        _usgsCoverage.SequenceEqual(other._usgsCoverage) && Offsets.Count == other.Offsets.Count && Offsets.All(other.Offsets.Contains);

    private static double Median(IEnumerable<MagnitudeDifference> differences)
    {
        var sorted = differences.OrderBy(x => x.Tenths).ToList();
        var half = sorted.Sum(x => x.Count) / 2.0;
        var passed = 0;
        return Math.Clamp(sorted.First(x => (passed += x.Count) >= half).Tenths / 10.0, -LargestOffset, LargestOffset);
    }

    // So that a poll a minute changes the rule once an hour.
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
