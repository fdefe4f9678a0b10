using System.Collections.Concurrent;
using System.Data.Common;
using Aftershock.Host.Common;
using Aftershock.Host.Forecasting;
using Aftershock.Host.Layers;
using Aftershock.Host.Settings;
using Aftershock.Host.Storage;
using Aftershock.Models;
using Aftershock.Models.Clusters;
using Aftershock.Models.Etas.Fitting;
using Aftershock.Models.Geography;
using Microsoft.Extensions.Options;

namespace Aftershock.Host.Refitting;

/// <summary>Fits each region's log-additive Cauchy cluster model on its schedule, and when the layers or the history change.</summary>
internal sealed partial class ClusterModelRefitter(
    FitDataProvider fitData,
    LayerService layers,
    ModelRepository models,
    IOptions<MonitorSettings> options,
    IOptions<RefitOptions> refit,
    TimeProvider clock,
    ILogger<ClusterModelRefitter> logger) : IRefitter
{
    private readonly ConcurrentDictionary<Region, Attempt?> _attempts =
        new(options.Value.Regions.ToDictionary(region => region, region => ReadStored(models, region)));

    public bool IsWaiting => layers.IsLoading;

    public ClusterModelState GetState(Region region)
    {
        var last = _attempts[region];
        var note = last is null ? "it has not been fitted yet" : null;
        if (layers.Current.MissingCovariates is [_, ..] missing && !IsWaiting)
        {
            var names = $"{string.Join(" and ", missing)} layer{(missing.Count > 1 ? "s" : "")}";
            note = $"it lacks the {names}; 'aftershock layers fetch' downloads them";
        }

        return new ClusterModelState(last?.Model, last?.RejectionReason ?? note);
    }

    /// <summary>For a region that another node refits. <paramref name="storedVersion"/> is that of its latest stored model.</summary>
    public void Reload(Region region, int storedVersion)
    {
        if (storedVersion > (_attempts[region]?.Model?.Version ?? 0))
        {
            _attempts[region] = ReadStored(models, region);
        }
    }

    public DateTimeOffset? LastAttemptAt(Region region) => _attempts[region]?.Time;

    public bool IsDue(Region region)
    {
        var observedDays = fitData.ObservedDays(region);
        if (layers.Current.Covariates.Count == 0 || observedDays <= 0)
        {
            return false;
        }

        return _attempts[region] is not { } last
            || (clock.GetUtcNow() - last.Time).Duration() >= refit.Value.ClusterInterval
            || IRefitter.HistoryHasGrown(last.ObservedDays, observedDays)
            || last.LayersDigest != layers.Current.Digest;
    }

    public async Task RefitAsync(Region region, CancellationToken cancellation)
    {
        var (_, data) = await fitData.GetSnapshotAsync(region, cancellation);
        var currentLayers = layers.Current;
        var attempt = new Attempt(clock.GetUtcNow(), data.ObservedDays, currentLayers.Digest, _attempts[region]?.Model, null);
        Exception? failure = null;
        try
        {
            var model = await DedicatedThread.RunFitAsync(
                refit.Value.ClusterThreads, () => Fit(data, currentLayers, attempt.Time, cancellation), cancellation);
            attempt = model is null
                ? attempt with { RejectionReason = "the fit did not converge" }
                : attempt with { Model = models.AddCluster(region, model) };
        }
        catch (Exception error) when (error is not (OperationCanceledException or DbException))
        {
            failure = error;
            attempt = attempt with { RejectionReason = error.Message };
        }

        _attempts[region] = attempt;
        var outcome = attempt.RejectionReason ?? $"version {attempt.Model?.Version}, {data.Targets.Count} events";
        LogOutcome(logger, failure, region.Name, outcome);
    }

    [LoggerMessage(LogLevel.Information, "Cluster model of {Region}: {Outcome}")]
    private static partial void LogOutcome(ILogger logger, Exception? error, string region, string outcome);

    private static Attempt? ReadStored(ModelRepository models, Region region) => models.LatestCluster(region) is { } model
        ? new Attempt(model.FittedAt, model.ObservedDays, model.LayersDigest, model, null)
        : null;

    private static ClusterModelDocument ToDocument(ClusterFit fit, double days, LayerSet layers, DateTimeOffset now)
    {
        var map = fit.Map(CellGrid.ForecastCellsPerDegree);
        double?[] rates =
            [.. map.Values.Select(value => double.IsNaN(value) ? null : (double?)(value < 1e-15 ? 0 : value / days).ToSignificant(3))];
        return new ClusterModelDocument(
            fit.Region.Name,
            now,
            fit.Events,
            days,
            fit.Options.Trend.Label(),
            fit.Clustering.Kernel.Label(),
            fit.Clustering.KappaPerKm2,
            fit.Clustering.OmegaKm,
            fit.Mainshocks,
            fit.Aic,
            fit.Terms.ToDictionary(term => term.Name, term => term.EffectiveDegrees),
            layers.Credits,
            layers.Digest,
            HotspotDocument.FromMap(map, days),
            new RateGrid(
                map.Cells.Bounds.West, map.Cells.Bounds.South, 1.0 / map.Cells.CellsPerDegree, map.Cells.Columns, map.Cells.Rows, rates));
    }

    /// <returns>Null if the fit did not converge.</returns>
    private ClusterModelDocument? Fit(EtasData data, LayerSet currentLayers, DateTimeOffset now, CancellationToken cancellation)
    {
        var fitOptions = new ClusterFitOptions { Trend = TrendKind.LogAdditive, Threads = refit.Value.ClusterThreads };
        var epicentres = data.Targets.Select(quake => quake.Epicentre);
        var fit = ClusterFitter.Fit(data.Region, epicentres, currentLayers.Covariates, fitOptions, cancellation);
        return fit.Converged && double.IsFinite(fit.Aic) ? ToDocument(fit, data.ObservedDays, currentLayers, now) : null;
    }

    private sealed record Attempt(
        DateTimeOffset Time, double ObservedDays, string LayersDigest, ClusterModelDocument? Model, string? RejectionReason);
}
