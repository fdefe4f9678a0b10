using System.Collections.Concurrent;
using System.Data.Common;
using Aftershock.Host.Common;
using Aftershock.Host.Layers;
using Aftershock.Host.Pipeline;
using Aftershock.Host.Storage;
using Aftershock.Models;
using Aftershock.Models.Clusters;
using Aftershock.Models.Geography;

namespace Aftershock.Host.Refitting;

/// <summary>A region's cluster model, if it has one, and why it has none or no newer one.</summary>
internal sealed record ClusterModelState(ClusterModelDocument? Model, string? Note);

/// <summary>Fits each region's log-additive Cauchy cluster model on its schedule, and when the layers or the history change.</summary>
internal sealed partial class ClusterModelRefitter(MonitorPipeline pipeline, LayerService library, int threads, ILogger logger) : IRefitter
{
    private readonly ConcurrentDictionary<Region, Attempt?> _attempts =
        new(pipeline.Settings.Regions.ToDictionary(region => region, region => Stored(pipeline, region)));

    public bool IsWaiting => library.IsSettling;

    public ClusterModelState State(Region region)
    {
        var last = LastAttempt(region);
        var note = library.Layers.MissingCovariates is [_, ..] missing && !IsWaiting
            ? $"it lacks the {string.Join(" and ", missing)} layer{(missing.Count > 1 ? "s" : "")}; "
                + "'aftershock layers fetch' downloads them"
            : last is null ? "it has not been fitted yet" : null;
        return new ClusterModelState(last?.Model, last?.Refusal ?? note);
    }

    /// <summary>For a region that another node refits, whose latest stored model has a version.</summary>
    public void Reload(Region region, int version)
    {
        if (version > (LastAttempt(region)?.Model?.Version ?? 0))
        {
            _attempts[region] = Stored(pipeline, region);
        }
    }

    public DateTimeOffset? LastTriedAt(Region region) => LastAttempt(region)?.Time;

    public bool IsDue(Region region)
    {
        var observedDays = pipeline.Periods(region).Sum(period => period.Days);
        return library.Layers.Covariates.Count > 0 && observedDays > 0 && (LastAttempt(region) is not { } last
            || (pipeline.Clock.GetUtcNow() - last.Time).Duration() >= pipeline.Settings.ClusterRefitInterval
            || MonitorPipeline.HistoryHasGrown(last.ObservedDays, observedDays)
            || last.LayersDigest != library.Layers.Digest);
    }

    public void Refit(Region region, CancellationToken cancellation)
    {
        var data = pipeline.Snapshot(region, cancellation).Data;
        var layers = library.Layers;
        var now = pipeline.Clock.GetUtcNow();
        var attempt = new Attempt(now, data.ObservedDays, layers.Digest, LastAttempt(region)?.Model, null);
        try
        {
            var options = new ClusterFitOptions { Trend = TrendKind.LogAdditive, Threads = threads };
            var places = data.Targets.Select(quake => quake.Epicentre);
            var fit = LowPriorityThread.RunIfAlone(threads, () => ClusterFitter.Fit(region, places, layers.Covariates, options, cancellation));
            attempt = fit.Converged && double.IsFinite(fit.Aic)
                ? attempt with { Model = pipeline.Models.AddCluster(region, ToDocument(fit, data.ObservedDays, layers, now)) }
                : attempt with { Refusal = "the fit did not converge" };
        }
        catch (Exception error) when (error is not (OperationCanceledException or DbException))
        {
            attempt = attempt with { Refusal = error.Message };
        }

        _attempts[region] = attempt;
        Log(logger, region.Name, attempt.Refusal ?? $"version {attempt.Model?.Version}, {data.Targets.Count} events");
    }

    [LoggerMessage(LogLevel.Information, "Cluster model of {Region}: {Outcome}")]
    private static partial void Log(ILogger logger, string region, string outcome);

    private static Attempt? Stored(MonitorPipeline pipeline, Region region) => pipeline.Models.LatestCluster(region) is { } model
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
            HotspotDocument.Of(map, days),
            new RateGrid(
                map.Cells.Bounds.West, map.Cells.Bounds.South, 1.0 / map.Cells.CellsPerDegree, map.Cells.Columns, map.Cells.Rows, rates));
    }

    private Attempt? LastAttempt(Region region) => _attempts[region];

    private sealed record Attempt(DateTimeOffset Time, double ObservedDays, string LayersDigest, ClusterModelDocument? Model, string? Refusal);
}
