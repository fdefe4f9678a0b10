using System.CommandLine;
using Aftershock.Host.Exercises;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Hosting;
using Aftershock.Host.Layers;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Layers;
using Aftershock.Models;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Hazard;

namespace Aftershock.Host.Commands;

internal sealed class ReplayCommand : AftershockCommand
{
    // About how long USGS takes to publish a strong earthquake outside the United States.
    private static readonly TimeSpan UsualDelay = TimeSpan.FromMinutes(20);

    private readonly SelectionCommandOptions _selection;
    private readonly SettingCommandOptions _settings;
    private readonly Option<string> _speed;
    private readonly Option<string> _refitEvery;
    private readonly Option<string> _delay;
    private readonly Option<string> _out;
    private readonly Option<bool> _deliver;
    private readonly Option<bool> _stay;

    public ReplayCommand(Terminal terminal)
        : base("replay", "Fit on what precedes --from, then stream the rest through the monitor, and show and score its alerts.", terminal)
    {
        _selection = new SelectionCommandOptions(this, terminal);
        _settings = new SettingCommandOptions(this).WithConfig().WithOffline().WithPage()
            .With("--regencies", "FILE", "layers.regencies", "Regencies as GeoJSON. Default: those in the data folder.")
            .With("--slab", "FILE", "shaking.slab", "A slab model, for the shaking in messages.");
        _speed = this.AddOption("--speed", "X", "Times real speed, with the dashboard. Default: as fast as possible, without it.");
        _stay = this.AddSwitch("--stay", "With --speed, keep the dashboard up at the end, until Ctrl-C.");
        _refitEvery = this.AddOption("--refit-every", "DURATION", "Refit during the replay, such as every 30d. Default: never.");
        _delay = this.AddOption(
            "--delay", "DURATION", "Each event arrives this long after it happened. Default: at once, and the score allows 20min.");
        _out = this.AddOption("--out", "DIR", "Write each message here too: as JSON, as CAP, and in words for each office.");
        _deliver = this.AddSwitch("--deliver", "Really send the messages, marked as an exercise, by e-mail, Telegram and webhook.");
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
    {
        var settings = _settings.Load(parsed);
        var speed = parsed.GetNumber(_speed, 1e-3, 1e12);
        var refitInterval = parsed.GetDuration(_refitEvery);
        var delay = parsed.GetDuration(_delay);
        var hasUrls = _settings.IsGiven(parsed, "urls");
        if (speed is null && (hasUrls || parsed.GetValue(_stay)))
        {
            throw new InvalidInputException("--urls and --stay are for the dashboard, which needs a --speed, such as 600");
        }

        var borders = ReplayLayers.ReadRegencies(settings, _selection.Layers.DataFolder(parsed) ?? settings.DataFolder);
        var available = _selection.Layers.Read(parsed, orFromDefaultFolder: true);
        var layers = new LayerSet(available.ByName.UnionBy(settings.Layers.Own, x => x.Key).ToDictionary());
        var shown = borders is null ? layers.ByName : layers.ByName.UnionBy([new(PublicLayer.Regencies.Name, borders)], x => x.Key);
        var selection = _selection.Read(parsed, stop, settings.Range);
        var period = selection.Period();

        // Nobody is there to approve.
        settings = settings with
        {
            Api = hasUrls || speed is null ? settings.Api : settings.Api with { Urls = FreePort.UsualUrl() },
            Layers = new LayerSettings { Own = shown.ToDictionary() },
            Range = selection.Range,
            Regions = selection.GivenRegion is { } region ? [region] : settings.Regions,
            Alerting = settings.Alerting with { ApprovalFrom = null },
        };
        var reaches = settings.Regions.Select(x => RegionForecaster.TriggerBounds(x.Bounds)).ToList();
        var reports = selection.Reports.Where(report => reaches.Exists(box => box.Contains(report.Origin.Epicentre))).ToList();
        var count = reports.Count(report => period.Contains(report.Origin.Time));
        if (count == 0)
        {
            var names = string.Join(", ", settings.Regions.Select(x => x.Name));
            Terminal.Warn($"the period has no events in or near {names}; see --region, --from and --to");
        }

        var folder = parsed.Read<string?>(_out, null, OutputCommandOptions.MakeFolder);
        var log = new ReplayLog(settings.Alerting, ReplayHost.Site, borders?.Districts ?? [], folder, WantsJson(parsed) ? null : Terminal);
        var history = selection with { From = null };
        var background = new BackgroundChoice(settings.Background, layers.Covariates);
        var plan = new ReplayPlan(reports, period, x => history.FitModelBefore(period.From, x, settings.Model, background, stop))
        {
            Pace = speed is { } times ? new ExerciseClock(TimeProvider.System, period.From, times) : null,
            RefitInterval = refitInterval,
            Delay = delay ?? TimeSpan.Zero,
            Districts = borders?.Districts ?? [],
            Shaking = settings.Shaking is { } shaking
                ? new ShakingModel(
                    new ShakingKernel(shaking.Vs30),
                    layers.GetTectonics(shaking.Slab, settings.Regions, selection.Before(period.From).AllEarthquakes))
                : null,
            Delivers = parsed.GetValue(_deliver),
        };
        var replay = new ReplayHost(settings, plan)
        {
            OnMessage = log.Add,
            OnListening = url => Terminal.Error.WriteLine($"EXERCISE: watch the replay at {url.GetLeftPart(UriPartial.Authority)}"),
            OnEnded = Conclude,
        };
        return (await replay.RunAsync(stop)).Count > 0 ? 1 : 0;

        async Task Conclude(List<Backlog> undelivered)
        {
            undelivered.ForEach(x => Terminal.Warn($"{x.Waiting} messages did not reach {x.Destination}: {x.Error}"));
            var scores = ReplayScore.Compute(settings, log.Alerts, selection.Earthquakes, period, delay is null ? UsualDelay : default);
            var delayMinutes = (delay ?? UsualDelay).TotalMinutes;
            if (WantsJson(parsed))
            {
                Terminal.WriteJson(
                    new { period.From, period.To, events = count, log.Alerts, log.Notices, log.Offices, delayMinutes, scores });
            }
            else
            {
                log.PrintSummary(count, scores, delay ?? UsualDelay);
            }

            if (parsed.GetValue(_stay))
            {
                Terminal.Error.WriteLine("The replay has ended. Ctrl-C closes the dashboard.");
                await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }
}
