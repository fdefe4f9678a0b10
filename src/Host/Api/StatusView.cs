using System.Data.Common;
using Aftershock.Alerting.Messages;
using Aftershock.Host.Common;
using Aftershock.Host.Health;
using Aftershock.Host.Hosting;
using Aftershock.Host.Layers;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Refitting;
using Aftershock.Host.Storage;
using Aftershock.Ingest.Reports;
using Aftershock.Ingest.Sources;
using Aftershock.Ingest.Sources.Bmkg;
using Aftershock.Models.Forecasts;

namespace Aftershock.Host.Api;

/// <summary><c>coveredUntil</c> is the end of the last period for which the source's catalogue is complete.</summary>
internal sealed record SourceView(
    string Name,
    SourceState State,
    DateTimeOffset? LastContactAt,
    DateTimeOffset? CoveredUntil,
    double? AgeSeconds,
    string? Error,
    double? Progress,
    long Received,
    long Rejected,
    Skipped? LastRejection,
    long Failures)
{
    /// <summary>Whom to name where the source's data are shown.</summary>
    public string? Credit => Name switch
    {
        Report.UsgsSource => "U.S. Geological Survey",
        Report.BmkgSource => BmkgOptions.Credit,
        _ => Name.Split('/') is ["fdsn", var agency] ? agency.ToUpperInvariant() : null,
    };

    public static SourceView Of(SourceStatus x, IEnumerable<Coverage> coverage, DateTimeOffset now)
    {
        var until = coverage.Where(c => c.Source == x.Name).Max(c => (DateTimeOffset?)c.Period.To);
        var ageSeconds = now - until is { } age ? Math.Max(0, Math.Round(age.TotalSeconds)) : (double?)null;
        return new SourceView(
            x.Name, x.State, x.LastContactAt, until, ageSeconds, x.Error, x.Progress, x.Received, x.Rejected, x.LastRejection, x.Failures);
    }
}

internal sealed record ModelStatus(
    string Region, int Version, ModelOrigin Origin, int Events, DateTimeOffset? LastRefitAt, string? RefitError, string? Note)
{
    /// <summary>How much of the past the region's catalogue covers.</summary>
    public double ObservedDays { get; init; }

    public static ModelStatus Of(RegionForecast forecast, RefitAttempt? attempt)
    {
        var note = forecast.Model.Origin switch
        {
            ModelOrigin.Generic => $"generic parameters: a region needs a sound fit to {Refit.LeastEvents} events or more for its own",
            ModelOrigin.Starting => "the shipped starting model, until a catalogue of most of the region has been fitted",
            _ => null,
        };
        var model = forecast.Model;
        return new ModelStatus(forecast.Grid.Region.Name, model.Version, model.Origin, model.Events, attempt?.Time, attempt?.Refusal, note);
    }
}

/// <summary><c>version</c> is null while the region has no cluster model, and <c>note</c> then says why.</summary>
internal sealed record ClusterModelStatus(string Region, int? Version, DateTimeOffset? FittedAt, string? Note)
{
    public static ClusterModelStatus Of(string region, ClusterModelState state) =>
        new(region, state.Model?.Version, state.Model?.FittedAt, state.Note);
}

/// <summary><c>error</c> says why reports cannot be stored, or that the database is damaged.</summary>
internal sealed record StoreStatus(string Kind, string? Error)
{
    public static StoreStatus Of(Database store) =>
        new(store.IsShared ? "postgresql" : "sqlite", store.Damage is { } damage ? $"it is damaged: {damage}" : store.WriteError);
}

/// <summary>This node, and the one that has each duty.</summary>
internal sealed record NodeStatus(string Node, IReadOnlyDictionary<string, string> Duties);

internal sealed record StatusView(
    string Version,
    DateTimeOffset Time,
    bool Ready,
    bool Exercise,
    bool Stale,
    DateTimeOffset? DataAsOf,
    double? DataAgeSeconds,
    long CatalogRevision,
    int FitsPending,
    int OpenAlerts,
    string? MqttBroker,
    IReadOnlyList<SourceView> Sources,
    IReadOnlyList<ModelStatus> Models,
    IReadOnlyList<ClusterModelStatus> ClusterModels,
    IReadOnlyList<LayerStatus> Layers,
    IReadOnlyList<Backlog> Deliveries,
    IReadOnlyDictionary<string, double> MagnitudeOffsets,
    IReadOnlyList<SystemMessage> Troubles,
    string? SettingsError,
    ExerciseView? ExerciseControls,
    string? Authority,
    DateTimeOffset? ShakingAsOf,
    SensorStatus? Sensors,
    StoreStatus Store,
    NodeStatus? Cluster,
    ClockStep? ClockStep)
{
    public static StatusView Of(IMonitor monitor)
    {
        // Read first: once it is zero, everything read after it shows the finished fits.
        var fitsPending = monitor.Refits?.Pending ?? 0;
        var pipeline = monitor.Pipeline;
        var now = pipeline.Clock.GetUtcNow();
        var freshness = pipeline.Freshness;
        var outlook = pipeline.Latest;
        var idle = pipeline.Alerts.Policy.Addresses.Channels.Select(channel => new Backlog(channel.Destination, 0, null));
        return new StatusView(
            ProductInfo.Version,
            now,
            monitor.Mqtt?.IsConnected != false,
            pipeline.Settings.Exercise,
            freshness.Stale,
            freshness.DataAsOf,
            freshness.DataAgeSeconds,
            outlook.CatalogRevision,
            fitsPending,
            pipeline.Alerts.Open.Count,
            monitor.Mqtt?.Address.GetLeftPart(UriPartial.Authority),
            [.. monitor.SourceHealth.Select(source => SourceView.Of(source.Status, pipeline.Catalog.Coverage, now))],
            [.. outlook.Forecasts.Select(forecast => ModelStatus.Of(forecast, monitor.Refitter.LastAttempt(forecast.Grid.Region)) with
            {
                ObservedDays = Math.Round(pipeline.Periods(forecast.Grid.Region).Sum(period => period.Days), 1),
            })],
            [.. pipeline.Settings.Regions.Select(region => ClusterModelStatus.Of(region.Name, monitor.Clusters.State(region)))],
            monitor.Layers.Status,
            [.. Backlogs(pipeline).UnionBy(idle, backlog => backlog.Destination)],
            pipeline.Catalog.Harmonization.Offsets,
            monitor.OpenTroubles,
            monitor.SettingsError,
            monitor.Exercise is { } exercise ? ExerciseView.Of(exercise) : null,
            pipeline.Alerts.Policy.Settings.Authority,
            monitor.Shaking?.Latest?.Forecast?.Time,
            monitor.Sensors is { } feed ? SensorStatus.Of(feed) : null,
            StoreStatus.Of(pipeline.Store),
            monitor.Roster is { } roster ? new NodeStatus(roster.Node, roster.Holders) : null,
            monitor.ClockStep);
    }

    // The status is needed most when the store fails. A shared one may not answer at all, and is asked five times a second anyway.
    private static List<Backlog> Backlogs(MonitorPipeline pipeline)
    {
        try
        {
            return pipeline.Store.IsShared ? pipeline.Outbox.LastBacklogs : pipeline.Outbox.Backlogs();
        }
        catch (DbException)
        {
            return pipeline.Outbox.LastBacklogs;
        }
    }
}
