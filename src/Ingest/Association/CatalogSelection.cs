using Aftershock.Ingest.Association;
using Aftershock.Ingest.Reports;
using Aftershock.Models;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;
using Aftershock.Models.Operational;
using static System.FormattableString;

namespace Aftershock.Host.Commands;

/// <summary>Every event in some files, oldest first, and the limits that the user set. What was not set follows from the events.</summary>
internal sealed record CatalogSelection(
    IReadOnlyList<IReadOnlyList<Report>> Events,
    HarmonizationOptions Mixing,
    Region? GivenRegion,
    DateTimeOffset? From,
    DateTimeOffset? To,
    ModelledRange Range,
    Terminal Terminal)
{
    /// <summary>Each event's preferred report, as the models take it.</summary>
    public IReadOnlyList<Report> Reports { get; } =
    [
        .. Events.Select(reports => reports[0])
            .Select(Harmonization.OfFiles(Events, Range.MinMagnitude, Mixing).ForModel)
            .OfType<Report>(),
    ];

    /// <summary>Those in the modelled range, anywhere and at any time.</summary>
    public IEnumerable<Earthquake> Earthquakes => AllEarthquakes.Where(Range.Includes);

    /// <summary>Those that may trigger in an operational model, anywhere, from the start of the selection on.</summary>
    public IEnumerable<Earthquake> Surroundings =>
        AllEarthquakes.Where(OperationalModel.TriggerRange(Range).Includes).Where(quake => !(quake.Time < From));

    public IEnumerable<Earthquake> AllEarthquakes => Reports
        .Select(report => report.ToEarthquake(report.Source == Report.UsgsSource ? report.Id : $"{report.Source}/{report.Id}"))
        .OfType<Earthquake>();

    public static string Describe(int events, ModelledRange range, Region region, TimeWindow period) =>
        $"{events:N0} events of M{range.MinMagnitude:0.0#} and above, down to {range.MaxDepthKm} km, within "
        + $"{region.Bounds.West:0.###},{region.Bounds.South:0.###},{region.Bounds.East:0.###},{region.Bounds.North:0.###}, "
        + $"from {period.From.UtcDateTime:yyyy-MM-dd HH:mm} to {period.To.UtcDateTime:yyyy-MM-dd HH:mm} UTC.";

    /// <summary>The selection as it would be if the files ended just before a time.</summary>
    public CatalogSelection Before(DateTimeOffset time) =>
        new([.. Events.TakeWhile(reports => reports[0].Origin.Time < time)], Mixing, GivenRegion, From, To, Range, Terminal);

    /// <summary>The given region, or else the box round the events.</summary>
    public Region Region()
    {
        if (GivenRegion is not null)
        {
            return GivenRegion;
        }

        var places = Earthquakes.Select(quake => quake.Epicentre)
            .Select(p => new GeoBox(p.Longitude, p.Latitude, p.Longitude, p.Latitude))
            .ToList();
        var box = places.Count > 0 ? GeoBox.Around(places).Expand(1) : throw NoEvents();
        Terminal.Warn(Invariant(
            $"no --region was given, so it is the box round the events: {box.West:F2},{box.South:F2},{box.East:F2},{box.North:F2}"));
        return Models.Geography.Region.FromBox("region", box.West, box.South, box.East, box.North);
    }

    /// <summary>The given period. Time beyond the files' events counts as quiet, with a warning if there is suspiciously much.</summary>
    public TimeWindow Period()
    {
        var (first, last) = Reports.Count > 0 ? (Reports[0].Origin.Time, Reports[^1].Origin.Time) : throw NoEvents();
        if (first - From > LongestSilence() || To - last > LongestSilence())
        {
            Terminal.Warn(
                $"the catalogue runs only from {first.ToIso()} to {last.ToIso()}; the rest of the period counts as having no earthquakes");
        }

        return new TimeWindow(From ?? first, To ?? last.AddMilliseconds(1));
    }

    /// <summary>The events inside a region and a period, which is all that the classic model takes.</summary>
    public EtasData DataIn(Region region, TimeWindow period) =>
        new(region, Range, [period], Earthquakes.Where(quake => period.Contains(quake.Time) && region.Contains(quake.Epicentre)));

    /// <summary>A model to forecast from, fitted on nothing at or after a time. Shipped models know later data, so none is used.</summary>
    public RegionModel ModelBefore(DateTimeOffset time, Region region, ModelKind kind, CancellationToken cancellation)
    {
        var past = Before(time);
        var period = new TimeWindow(time, time);
        if (past.Reports is [var first, ..])
        {
            // A long silence at the end is where the file stops, not a quiet time.
            var last = past.Reports[^1].Origin.Time;
            period = new TimeWindow(From ?? first.Origin.Time, time - last > past.LongestSilence() ? last.AddMilliseconds(1) : time);
        }

        if (period.To < time)
        {
            Terminal.Warn($"the catalogue ends at {period.To.ToIso()}, so the forecast knows nothing of the earthquakes since");
        }

        var data = past.DataIn(region, period);
        var result = new Refit { Surroundings = kind == ModelKind.Operational ? past.Surroundings : null }.Run(data, cancellation);
        if (result.Model!.Origin == ModelOrigin.Generic)
        {
            var reason = result.Refusal ?? $"too few earlier events to fit ({data.Targets.Count}, where {Refit.LeastEvents} are needed)";
            Terminal.Warn($"{region.Name} takes generic parameters: {reason}");
        }
        else if (result.Refusal is not null)
        {
            Terminal.Warn($"{region.Name} takes the classic model: {result.Refusal}");
        }

        return result.Model;
    }

    /// <summary>Longer than any gap that the files show by themselves.</summary>
    private TimeSpan LongestSilence() =>
        Reports.Zip(Reports.Skip(1), (a, b) => 2 * (b.Origin.Time - a.Origin.Time)).Append(TimeSpan.FromDays(30)).Max();

    private InvalidInputException NoEvents() => new(
        Invariant($"the catalogue has no earthquakes of M{Range.MinMagnitude} and above, down to {Range.MaxDepthKm} km, in the period"));
}
