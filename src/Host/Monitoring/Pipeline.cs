using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using System.Reactive.Threading.Tasks;
using Aftershock.Alerting;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Monitoring;

/// <summary>
/// The one way through: stored reports, to catalogue changes, to forecasts, to stored alerts. The service, the demo and a replay
/// all run this, with their own sources and clock.
/// </summary>
internal sealed class Pipeline : IDisposable
{
    private readonly Subject<Stimulus> _prompts = new();
    private readonly ISubject<Stimulus> _promptsInTurn;
    private readonly Subject<Outlook> _outlooks = new();
    private readonly CompositeDisposable _wiring = [];
    private readonly ForecastEngine _engine;

    /// <summary>Loads each region's latest stored model, or stores <paramref name="firstModel"/> for one that has none.</summary>
    public Pipeline(
        MonitorSettings settings,
        Database database,
        TimeProvider clock,
        Func<Region, RegionModel> firstModel,
        IReadOnlyList<string> destinations,
        ILogger logger)
    {
        (Settings, Clock) = (settings, clock);
        _promptsInTurn = Subject.Synchronize(_prompts);
        Events = new CatalogRepository(database);
        Models = new ModelRepository(database, settings.Range);
        Outbox = new AlertRepository(database);
        Catalog = new CatalogKeeper(Events);
        Alerts = new AlertDesk(new AlertCoordinator(settings.Rule, Resources.Gazetteer, settings.Exercise), Outbox, destinations, logger);

        var history = Events.Earthquakes(settings.Range);
        var forecasters = settings.Regions.Select(region =>
        {
            var model = Models.Latest(region) ?? Models.Add(region, firstModel(region), clock.GetUtcNow());
            var forecaster = new RegionForecaster(new RegionGrid(region, settings.Rule.RadiusKm), model);
            forecaster.CatchUp(history, Environment.ProcessorCount);
            return forecaster;
        });
        _engine = new ForecastEngine([.. forecasters], Events.Revision, settings.Rule.Horizon, clock, () => Freshness.Stale);
        Latest = _engine.Step([]);
    }

    public MonitorSettings Settings { get; }

    public TimeProvider Clock { get; }

    public CatalogKeeper Catalog { get; }

    public CatalogRepository Events { get; }

    public ModelRepository Models { get; }

    public AlertRepository Outbox { get; }

    public AlertDesk Alerts { get; }

    public Outlook Latest { get; private set; }

    public IObservable<Outlook> Outlooks => _outlooks;

    public Freshness Freshness => Freshness.Of(Catalog.Coverage, Settings, Clock.GetUtcNow());

    /// <summary>Starts the flow, and at once judges the present, which makes up for any decision that a crash cut short.</summary>
    /// <param name="batches">Carries stimuli to the forecasts: straight through, or by way of a queue and a thread.</param>
    /// <param name="broken">Told if forecasting fails, after which the pipeline does nothing more.</param>
    public void Start(Func<IObservable<Stimulus>, IObservable<IReadOnlyList<Stimulus>>> batches, Action<Exception> broken)
    {
        _wiring.Add(batches(Observable.Merge(Catalog.Updates, _prompts))
            .Select(stimuli => _engine.Step(stimuli) with { IsInCatalog = Events.Contains })
            .Do(outlook => Latest = outlook)
            .Do(Alerts.Consider)
            .Subscribe(_outlooks.OnNext, broken));
        Prompt(new Tick());
    }

    public void Prompt(Stimulus stimulus) => _promptsInTurn.OnNext(stimulus);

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
}
