using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Text.Json;
using Aftershock.Alerting;
using Aftershock.Alerting.Messages;
using Aftershock.Alerting.Notices;
using Aftershock.Host.Alerts;
using Aftershock.Host.Catalog;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Ingest.Association;
using Aftershock.Models;

namespace Aftershock.Host.Api;

/// <summary>Passes messages, earthquakes, forecasts and the status to the stream's viewers.</summary>
internal sealed class ServerSentEventPublisher(
    ServerSentEventBroadcaster broadcaster,
    CurrentForecasts forecasts,
    CatalogWriter catalog,
    AlertService alerts,
    EventFeatureFactory featureFactory,
    StatusProvider status) : IHostedService
{
    // A download of history is not sent event by event.
    private const int MaxEventsPerUpdate = 100;

    private static readonly TimeSpan StatusPeriod = TimeSpan.FromSeconds(5);

    private IDisposable? _subscriptions;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        _subscriptions = StableCompositeDisposable.Create(
            forecasts.Updates.Subscribe(outlook => broadcaster.SetState("forecast", () => Json(Summary(outlook)))),
            TimeProvider.System.Every(StatusPeriod).StartWith(default(DateTimeOffset)).Subscribe(_ => PublishStatus()),
            catalog.Updates.Where(x => x.Changes.Count <= MaxEventsPerUpdate).SelectMany(x => x.Changes).Subscribe(PublishChange),
            alerts.Messages.Subscribe(message => broadcaster.Publish(EventType(message), message.ToJson)));
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken)
    {
        _subscriptions?.Dispose();
        return Task.CompletedTask;
    }

    private static string Json<T>(T data) => JsonSerializer.Serialize(data, JsonConventions.Options);

    private static object Summary(Outlook outlook) => new
    {
        time = outlook.Time,
        catalogRevision = outlook.CatalogRevision,
        stale = outlook.Stale,
        regions = outlook.Forecasts.Select(x =>
            new { name = x.Grid.Region.Name, modelVersion = x.Model.Version, expected = x.Expected.ToSignificant(6) }),
    };

    private static string EventType(IMessage message) => message switch
    {
        AlertMessage => "alert",
        Notice => "notice",
        _ => "system",
    };

    private void PublishStatus() => broadcaster.SetState("status", () => Json(status.GetStatus()));

    private void PublishChange(EventChange change)
    {
        if (change.After is { } after)
        {
            broadcaster.Publish("earthquake", () => Json(featureFactory.Create(after)));
        }
        else
        {
            broadcaster.Publish("earthquake-deleted", () => Json(new { id = $"{change.Before?.Id}" }));
        }
    }
}
