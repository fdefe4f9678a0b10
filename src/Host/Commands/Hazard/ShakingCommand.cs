using System.CommandLine;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Reports;
using Aftershock.Ingest.Formats;
using Aftershock.Models;
using Aftershock.Models.Geography;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Commands;

internal sealed class ShakingCommand : AftershockCommand
{
    private readonly SelectionCommandOptions _selection;
    private readonly SiteCommandOptions _sites;
    private readonly OutputCommandOptions _output;
    private readonly Option<string[]> _at;

    public ShakingCommand(Terminal terminal)
        : base("shaking", "Forecast the chance of damaging shaking within a day, a week and a month.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _at = this.Repeatable(
            "--at", "TIME", "When the forecast starts. Repeat for a series, from a model fitted before the first.", required: true);
        _sites = new SiteCommandOptions(this, ShakingKernel.DefaultVs30);
        _output = new OutputCommandOptions(this, terminal);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var clock = new TimeText(_selection.Reading.Options(parsed).TimeZone);
        List<DateTimeOffset> times = OptionExtensions.Named(_at.Name, () => parsed.GetRequiredValue(_at).Select(clock.Parse).Order().ToList());
        _output.Prepare(parsed);
        var layers = _selection.Layers.Read(parsed, orFromDefaultFolder: true);
        var slab = _sites.Slab(parsed);
        var vs30 = _sites.Vs30(parsed);
        var selection = _selection.Read(parsed, stop);
        var past = selection.Before(selection.ClampToEnd(times[0]));
        var region = past.Reports.Count > 0
            ? past.Region()
            : throw new InvalidInputException($"the selection has no events before {times[0].ToIso()}");
        var sites = _sites.Sites(parsed, region);
        var tectonics = layers.Tectonics(slab, [region], past.AllEarthquakes);
        var series = selection.ForecastShaking(times, region, new ShakingModel(new ShakingKernel(vs30), tectonics), stop);
        string?[] warnings =
        [
            clock.AssumedUtc ? "--at has no time zone, and is taken as UTC" : null,
            tectonics is (null, null) ? "with neither --slab nor --trenches every source is crustal, up to M7.8" : null,
            .. sites.Where(site => !region.Contains(site.Place))
                .Select(site => $"{site.Name} is outside the region, so its chances leave out earthquakes near it; widen --region"),
        ];
        var forecasts = series.Select(x => new
        {
            x.At,
            sites = sites.Select(site => new
            {
                site.Name,
                site.Place.Longitude,
                site.Place.Latitude,
                chances = x.Forecast.Field.At(site.Place),
            }),
        });
        var document = new AnalysisReport(
            "Shaking forecast", [.. warnings.OfType<string>()], Tables(series, sites, vs30), Maps(series[^1], region));
        _output.Publish(parsed, document, WantsJson(parsed) ? new { vs30, forecasts, document.Warnings } : null, stop);
        return Task.FromResult(0);
    }

    private static IEnumerable<ReportSection> Tables(List<(DateTimeOffset At, ShakingForecast Forecast)> series, List<Site> sites, double vs30)
    {
        yield return new Paragraph(
            $"The chance in percent of each intensity or more, on ground of {vs30} m/s, with the long-term chance in brackets.");
        foreach (var site in sites)
        {
            yield return new Heading(site.Name);
            yield return Table.Of(
                ["from", "MMI", "day", "week", "month"],
                series.SelectMany(x => x.Forecast.Field.At(site.Place).GroupBy(chance => chance.Mmi).Select(row => (string[])
                [
                    $"{x.At.UtcDateTime:yyyy-MM-dd HH:mm}Z", Mercalli.Roman(row.Key),
                    .. row.Select(chance => $"{Percent(chance.Probability)} ({Percent(chance.UsualProbability)})"),
                ])));
        }

        static string Percent(double probability) => $"{(100 * probability).ToSignificant(2):0.#####}";
    }

    private static IEnumerable<ReportSection> Maps((DateTimeOffset At, ShakingForecast Forecast) last, Region region)
    {
        foreach (var mmi in ShakingKernel.Intensities)
        {
            var map = last.Forecast.Map(region, mmi, ShakingForecast.Horizons[1], chance => chance.Probability);
            var caption = $"The chance of MMI {Mercalli.Roman(mmi)} or more in the week from {last.At.ToIso()}.";
            yield return new MapCharts(region).Field($"shaking-mmi{mmi}", caption, map, "chance", 3);
            yield return DataFiles.GeoJson($"shaking-mmi{mmi}", "probability", map);
        }
    }
}
