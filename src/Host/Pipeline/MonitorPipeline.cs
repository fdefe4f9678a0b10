using System.Reactive.Linq;
using Aftershock.Alerting;
using Aftershock.Host.Alerts;
using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Settings;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Pipeline;

/// <summary>
/// The one stream from catalogue changes, to forecasts, to stored alerts. The service, the demo and a replay all run it,
/// each with its own sources and clock.
/// </summary>
internal sealed class MonitorPipeline(
    CatalogWriter catalog,
    PipelineInputs inputs,
    ForecastEngine engine,
    CurrentForecasts forecasts,
    AlertService alerts,
    IOptions<MonitorSettings> options)
{
    /// <summary>Starts the stream, and evaluates the present at once. That makes up for any decision that a crash cut short.</summary>
    /// <param name="batch">Carries the inputs to the forecasts: directly, or through a queue and a thread.</param>
    /// <param name="onFatalError">Called if forecasting fails. The stream has then ended.</param>
    /// <returns>Disposing it ends the stream.</returns>
    public IDisposable Start(
        Func<IObservable<PipelineInput>, IObservable<IReadOnlyList<PipelineInput>>> batch, Action<Exception> onFatalError)
    {
        var subscription = batch(Observable.Merge(catalog.Updates, inputs.Posted))
            .Select(Forecast)
            .Do(alerts.Evaluate)
            .Subscribe(_ => forecasts.Publish(), onFatalError);
        inputs.Post(new ClockTick());
        return subscription;
    }

    /// <returns>The forecasts that alerts are decided on.</returns>
    private Outlook Forecast(IReadOnlyList<PipelineInput> batch)
    {
        var (all, confirmed) = engine.Step(batch);
        forecasts.Set(all, confirmed);
        if (batch.OfType<PolicyChange>().LastOrDefault() is { } change)
        {
            alerts.SetPolicy(change.Policy);
        }

        return options.Value.Sensors?.Alert == true ? forecasts.Latest : forecasts.Confirmed;
    }
}
