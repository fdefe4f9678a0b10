using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Aftershock.Models.Operational;

namespace Aftershock.Ingest.Association;

/// <summary>
/// The events of some catalogue files, oldest first and each with all its reports, and the limits that the user set on them.
/// A region or a period that was not given is derived from the events.
/// </summary>
internal sealed record CatalogSelection(
    IReadOnlyList<IReadOnlyList<Report>> Events,
    HarmonizationOptions HarmonizationOptions,
    Region? GivenRegion,
    DateTimeOffset? From,
    DateTimeOffset? To,
    ModelledRange Range,
    Action<string> Warn)
{
    /// <summary>Each event's preferred report, with its magnitude as the models take it.</summary>
    public IReadOnlyList<Report> Reports { get; } =
    [
        .. Events.Select(reports => reports[0])
            .Select(Harmonization.OfFiles(Events, Range.MinMagnitude, HarmonizationOptions).ForModel)
            .OfType<Report>(),
    ];

    public IEnumerable<Earthquake> AllEarthquakes => Reports
        .Select(report => report.ToEarthquake(report.Source == Report.UsgsSource ? report.Id : $"{report.Source}/{report.Id}"))
        .OfType<Earthquake>();

    /// <summary>The earthquakes in the modelled range, anywhere and at any time.</summary>
    public IEnumerable<Earthquake> Earthquakes => AllEarthquakes.Where(Range.Includes);

    /// <summary>The earthquakes that may trigger others in an operational model, anywhere, from the start of the selection on.</summary>
    public IEnumerable<Earthquake> TriggeringEvents =>
        AllEarthquakes.Where(OperationalModel.TriggerRange(Range).Includes).Where(quake => From is null || quake.Time >= From);

    /// <summary>All earthquakes, each with the type of its magnitude, for conversion to Mw. Their ids are their positions.</summary>
    public IEnumerable<(Earthquake Earthquake, string? MagnitudeType)> WithMagnitudeTypes()
    {
        foreach (var (index, report) in Reports.Index())
        {
            if (report.ToEarthquake($"{index}") is { } quake)
            {
                yield return (quake, report.MagnitudeType);
            }
        }
    }

    /// <summary>The selection as it would be if the files ended just before a time.</summary>
    public CatalogSelection Before(DateTimeOffset time) =>
        new([.. Events.TakeWhile(reports => reports[0].Origin.Time < time)], HarmonizationOptions, GivenRegion, From, To, Range, Warn);

    /// <summary>The earlier of a time and the end of the selection.</summary>
    public DateTimeOffset ClampToEnd(DateTimeOffset time) => To < time ? To.Value : time;

    /// <summary>The given region, or else the box round the events, with a warning.</summary>
    public Region Region()
    {
        if (GivenRegion is not null)
        {
            return GivenRegion;
        }

        var places = Earthquakes.Select(quake => quake.Epicentre)
            .Select(place => new GeoBox(place.Longitude, place.Latitude, place.Longitude, place.Latitude))
            .ToList();
        if (places.Count == 0)
        {
            throw NoEventsError();
        }

        var box = GeoBox.Around(places).Expand(1);
        Warn(FormattableString.Invariant(
            $"no --region was given, so it is the box round the events: {box.West:F2},{box.South:F2},{box.East:F2},{box.North:F2}"));
        return Models.Geography.Region.FromBox("region", box.West, box.South, box.East, box.North);
    }

    /// <summary>The given period. Time before or after the files' events counts as quiet, with a warning if it is long.</summary>
    public TimeWindow Period()
    {
        if (Reports.Count == 0)
        {
            throw NoEventsError();
        }

        var first = Reports[0].Origin.Time;
        var last = Reports[^1].Origin.Time;
        var maxQuietTime = MaxQuietTime();
        if (first - From > maxQuietTime || To - last > maxQuietTime)
        {
            Warn($"the catalogue runs only from {first.ToIso()} to {last.ToIso()}; the rest of the period counts as having no earthquakes");
        }

        return new TimeWindow(From ?? first, To ?? last.AddMilliseconds(1));
    }

    /// <summary>The events inside a region and a period, which is all that the classic model takes.</summary>
    public EtasData DataIn(Region region, TimeWindow period) =>
        new(region, Range, [period], Earthquakes.Where(quake => period.Contains(quake.Time) && region.Contains(quake.Epicentre)));

    /// <summary>
    /// The selected events, and those just before the period or just outside the region, which trigger but are not fitted.
    /// Without a given start, the auxiliary period is taken from the start of the catalogue.
    /// </summary>
    public EtasData DataWithMargins(TimeSpan auxiliaryPeriod, double bufferKm)
    {
        var region = Region();
        var period = Period();
        if (From is null)
        {
            period = period with { From = period.From + auxiliaryPeriod };
        }

        var events = Earthquakes.Where(quake => period.From - quake.Time <= auxiliaryPeriod && region.IsWithin(quake.Epicentre, bufferKm));
        return new EtasData(region, Range, [period], events);
    }

    /// <summary>
    /// The longest time without events that is still plausible: twice the longest gap in the files, and at least 30 days.
    /// A longer one means that the files do not cover that time.
    /// </summary>
    public TimeSpan MaxQuietTime() =>
        Reports.Zip(Reports.Skip(1), (a, b) => 2 * (b.Origin.Time - a.Origin.Time)).Append(TimeSpan.FromDays(30)).Max();

    private InvalidInputException NoEventsError() => new(FormattableString.Invariant(
        $"the catalogue has no earthquakes of M{Range.MinMagnitude} and above, down to {Range.MaxDepthKm} km, in the period"));
}
