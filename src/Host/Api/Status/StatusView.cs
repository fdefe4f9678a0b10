using Aftershock.Alerting.Messages;
using Aftershock.Host.Health;
using Aftershock.Host.Layers;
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
    ClockStep? ClockStep);
