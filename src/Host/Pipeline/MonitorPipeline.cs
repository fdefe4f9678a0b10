using System.Collections.Concurrent;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using System.Reactive.Threading.Tasks;
using Aftershock.Alerting;
using Aftershock.Alerting.Notices;
using Aftershock.Alerting.Rules;
using Aftershock.Host.Alerts;
using Aftershock.Host.Catalog;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Nodes;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Pipeline;

/// <summary>
/// The one way through: stored reports, to catalogue changes, to forecasts, to stored alerts. The service, the demo and a replay
/// all run this, with their own sources and clock.
/// </summary>
internal sealed class MonitorPipeline : IDisposable
{
    private readonly Subject<PipelineInput> _prompts = new();
    private readonly ISubject<PipelineInput> _promptsInTurn;
    private readonly Subject<Outlook> _outlooks = new();
    private readonly CompositeDisposable _wiring = [];
    private readonly ForecastEngine _engine;

    /// <summary>Loads each region's latest stored model, or stores <paramref name="firstModel"/> for one that has none.</summary>
    public MonitorPipeline(
        MonitorSettings settings,
        Database database,
        TimeProvider clock,
        Func<Region, RegionModel> firstModel,
        AlertPolicy policy,
        ILogger logger,
        Func<string, bool>? holds = null,
        string? cacheFolder = null)
    {
        Settings = settings;
        Clock = clock;
        Store = database;
        Holds = holds ?? (_ => true);
        _promptsInTurn = Subject.Synchronize(_prompts);
        Forecasters = new ForecasterCache(cacheFolder, logger);
        Events = new CatalogRepository(database);
        Models = new ModelRepository(database, settings.Range);
        Issued = new IssuedForecastRepository(database, settings.Range);
        Outbox = new Outbox(database);
        Rejections = new RejectionRepository(database);
        Catalog = new CatalogWriter(Events, settings);
        Alerts = new AlertService(database, policy, clock.GetUtcNow(), logger) { Decides = () => Holds(SingletonRole.Alerts) };

        var history = Catalog.History();
        List<(RegionGrid Grid, RegionModel Model)> regions = [.. settings.Regions.Select(region => (
            new RegionGrid(region, policy.Settings.LargestRadiusKm),
            Models.Latest(region) ?? Models.Add(region, firstModel(region), clock.GetUtcNow())))];
        var forecasters = Partitioner.Create(regions, loadBalance: true).AsParallel().AsOrdered()
            .Select(region => Forecasters.Build(region.Grid, region.Model, history, Environment.ProcessorCount));
        _engine = new ForecastEngine([.. forecasters], Events.Revision, policy.Settings, clock, () => Freshness)
        {
            ForModel = item => Catalog.Harmonization.ForModel(item),
        };
        var lastWeek = new TimeWindow(clock.GetUtcNow() - NoticeRule.CorrectionPeriod, DateTimeOffset.MaxValue);
        _engine.Restore(Events.Page(new EventQuery(lastWeek, NoticeRule.LeastMagnitude, OldestFirst: true, null, int.MaxValue)).Events);
        _engine.Restore(Events.Provisional(int.MaxValue));
        (Latest, Confirmed) = _engine.Step([]);
    }

    /// <summary>As they were at the start. The alerting settings in force are in the desk's policy.</summary>
    public MonitorSettings Settings { get; }

    /// <summary>The question that maps and summaries answer.</summary>
    public AlertRule Rule => Alerts.Policy.Settings.Rule;

    public TimeProvider Clock { get; }

    public Database Store { get; }

    /// <summary>Whether this node has a duty. One machine has them all.</summary>
    public Func<string, bool> Holds { get; }

    public ForecasterCache Forecasters { get; }

    public CatalogWriter Catalog { get; }

    public CatalogRepository Events { get; }

    public RejectionRepository Rejections { get; }

    public ModelRepository Models { get; }

    public IssuedForecastRepository Issued { get; }

    public Outbox Outbox { get; }

    public AlertService Alerts { get; }

    public Outlook Latest { get; private set; }

    /// <summary>The latest without the provisional events. Fits and scores use it, and so do alerts unless told otherwise.</summary>
    public Outlook Confirmed { get; private set; }

    public bool ProvisionalEventsAlert => Settings.Sensors?.Alert == true;

    public IObservable<Outlook> Outlooks => _outlooks;

    public DataFreshness Freshness => DataFreshness.Of(Catalog.Coverage, Settings, Clock.GetUtcNow());

    /// <summary>Whether so much history has arrived since a fit that it should be done again.</summary>
    public static bool HistoryHasGrown(double daysThen, double daysNow) => daysNow > (1.2 * daysThen) + 30;

    /// <summary>Starts the flow, and at once judges the present, which makes up for any decision that a crash cut short.</summary>
    /// <param name="batches">Carries stimuli to the forecasts: straight through, or by way of a queue and a thread.</param>
    /// <param name="broken">Told if forecasting fails, after which the pipeline does nothing more.</param>
    public void Start(Func<IObservable<PipelineInput>, IObservable<IReadOnlyList<PipelineInput>>> batches, Action<Exception> broken)
    {
        _wiring.Add(batches(Observable.Merge(Catalog.Updates, _prompts))
            .Select(Step)
            .Do(outlook => Alerts.Evaluate(ProvisionalEventsAlert ? outlook : Confirmed))
            .Subscribe(_outlooks.OnNext, broken));
        Post(new ClockTick());
    }

    public void Post(PipelineInput stimulus) => _promptsInTurn.OnNext(stimulus);

    public RegionForecast ForecastOf(Region region) => Latest.Forecasts.First(forecast => forecast.Grid.Region == region);

    public RegionForecast ConfirmedOf(Region region) => Confirmed.Forecasts.First(forecast => forecast.Grid.Region == region);

    /// <summary>It holds up the alert path for a millisecond a horizon, so it is not for a thread of low priority.</summary>
    public RegionForecast[] ForecastsOf(Region region, IEnumerable<TimeSpan> horizons, bool withProvisional = true) =>
        _engine.GetForecasts(region, horizons, withProvisional);

    /// <summary>
    /// When the region's catalogue is complete. A file of one corner is better than nothing, but not than a shipped model.
    /// </summary>
    public IReadOnlyList<TimeWindow> Periods(Region region) => Coverage.PeriodsOf(
        Catalog.Coverage,
        region.Bounds,
        Settings.Range.MinMagnitude,
        leastShare: ForecastOf(region).Model.Origin == ModelOrigin.Starting ? 0.5 : 0);

    /// <summary>What a fit works on: the region's own events, and the forecast that they were taken from.</summary>
    public (RegionForecast Forecast, EtasData Data) Snapshot(Region region, CancellationToken cancellation)
    {
        Catalog.Harmonize(cancellation);

        // The periods come from the store, so the forecast must have caught up with the store: else they would seem quiet.
        var periods = Periods(region);
        var revision = Events.Revision;
        WaitUntil(outlook => outlook.CatalogRevision >= revision, cancellation);
        var forecast = ConfirmedOf(region);
        var own = forecast.Events.Where(quake => Settings.Regions.OwnerOf(quake.Epicentre) == region);
        return (forecast, new EtasData(region, Settings.Range, periods, own));
    }

    /// <summary>Blocks until the latest outlook passes a test.</summary>
    public void WaitUntil(Func<Outlook, bool> test, CancellationToken cancellation) =>
        _outlooks.Merge(Observable.Defer(() => Observable.Return(Latest))).FirstAsync(test).ToTask(cancellation).GetAwaiter().GetResult();

    public void Dispose()
    {
        _wiring.Dispose();
        Catalog.Dispose();
        Alerts.Dispose();
        _outlooks.Dispose();
        _prompts.Dispose();
    }

    private Outlook Step(IReadOnlyList<PipelineInput> stimuli)
    {
        // In this order, since whoever waits for the latest may then read the other.
        var (all, confirmed) = _engine.Step(stimuli);
        Confirmed = confirmed with { IsInCatalog = Events.Contains };
        Latest = all with { IsInCatalog = Events.Contains };
        if (stimuli.OfType<PolicyChange>().LastOrDefault() is { } change)
        {
            Alerts.SetPolicy(change.Policy);
        }

        return Latest;
    }
}
