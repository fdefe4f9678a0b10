using System.Globalization;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using System.Reactive.Threading.Tasks;
using Aftershock.Alerting;
using Aftershock.Host.Storage;
using Aftershock.Models.Catalogs;
using Aftershock.Models.Forecasts;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Forecasting;

/// <summary>The latest forecasts of all regions, as immutable snapshots that any thread may read. Only the pipeline writes them.</summary>
internal sealed class CurrentForecasts : IDisposable
{
    private readonly BehaviorSubject<Outlook> _updates;
    private readonly CatalogRepository _events;

    public CurrentForecasts(ForecastEngine engine, CatalogRepository events)
    {
        _events = events;
        (Latest, Confirmed) = engine.Step([]);
        _updates = new BehaviorSubject<Outlook>(Latest);
    }

    public Outlook Latest { get; private set; }

    /// <summary>The latest without the provisional events. Fits and scores use it, and so do alerts unless sensors.alert is set.</summary>
    public Outlook Confirmed { get; private set; }

    /// <summary>The present snapshot, and then each new one. Observers run on the forecasting thread, so they must be quick.</summary>
    public IObservable<Outlook> Updates => _updates;

    public RegionForecast LatestFor(Region region) => Latest.Forecasts.First(forecast => forecast.Grid.Region == region);

    public RegionForecast ConfirmedFor(Region region) => Confirmed.Forecasts.First(forecast => forecast.Grid.Region == region);

    /// <summary>The caller continues on the thread pool, and never on the forecasting thread.</summary>
    public Task WaitUntilAsync(Func<Outlook, bool> condition, CancellationToken cancellation) =>
        _updates.FirstAsync(condition).ToTask(cancellation, TaskPoolScheduler.Default);

    public void Set(Outlook all, Outlook confirmed)
    {
        // In this order, because whoever sees the new Latest may then read Confirmed.
        Confirmed = confirmed with { IsInCatalog = _events.Contains, FindInCatalog = FindEarthquake };
        Latest = all with { IsInCatalog = _events.Contains, FindInCatalog = FindEarthquake };
    }

    /// <summary>Passes <see cref="Latest"/> to the observers. It is a separate step, so that alerts are decided first.</summary>
    public void Publish() => _updates.OnNext(Latest);

    public void Dispose() => _updates.Dispose();

    private Earthquake? FindEarthquake(string id) =>
        long.TryParse(id, CultureInfo.InvariantCulture, out var number) ? _events.FindEvent(number)?.ToEarthquake() : null;
}
